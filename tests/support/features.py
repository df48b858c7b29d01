"""What a film can show, and how to ask for it on the command line, in Python and in the panel."""

import json
from functools import cache
from typing import NamedTuple

import treemorph
from treemorph.core.layouts import LAYOUTS

ASPECT = "16:9"
# The frames in which a leg moves. Python plans a smooth morph for this many.
LENGTH = 96
BENT = {
    "nodes": [{"id": name, "x": x, "y": y} for name, x, y in [("r", 0, 4), ("a", -5, -4), ("b", 5, -4)]],
    "links": [
        {"source": "r", "target": "a", "bends": [[-4, 3], [-1, -1]]},
        {"source": "r", "target": "b", "bends": [[5, 4]]},
    ],
}
FILES = {
    "first.nwk": "((a:1,b:2,x:1)p:1,(c:1,d:2)q:2,(e:1,f:1)s:1)top;",
    "second.nwk": "((a:1,b:2)p:1,(c:1,d:2,(e:1,f:1)s:1)q:2,g:3)top;",
    "third.nwk": "((a:1,b:2,(h:1,i:1)t:1)p:1,(c:1,d:2)q:2,g:3)top;",
    "bent.json": json.dumps(BENT),
    "diets.csv": "name,diet\na,plants\nb,plants\nc,meat\nd,meat\ne,mixed\nf,mixed\n",
}


class Feature(NamedTuple):
    files: tuple[str, ...] = ("first.nwk",)
    # With no first layout, the file's own drawing is taken, with its bends. A last one is for a single file.
    first: str | None = "layered"
    last: str | None = None
    smooth: bool = False
    has_data: bool = False

    @property
    def legs(self):
        return max(len(self.files) - 1, 1)

    @property
    def options(self):
        """The keywords of `treemorph.render`."""
        data = {"data": "diets.csv", "color_by": "diet"} if self.has_data else {}
        return {"seconds": (self.legs * LENGTH + 1) / 24, "hold": 0, "labels": "none", **data}

    def words(self, **options):
        """The arguments of `treemorph render`, but for the output."""
        words = [*self.files, "--aspect", ASPECT, "--smooth" if self.smooth else "--no-smooth"]
        words += ["--from", self.first] if self.first else ["--bends"]
        words += ["--to", self.last] if self.last else []
        for name, value in (self.options | options).items():
            words += [f"--{name.replace('_', '-')}", *[value] * (value is not True)]
        return words

    @cache  # noqa: B019 - The features last as long as the tests.
    def in_python(self):
        if len(self.files) > 1:
            return treemorph.series(self.files, layout=self.first, aspect=ASPECT, smooth=self.smooth)
        tree = treemorph.read(self.files[0], bends=not self.first)
        source = treemorph.layout(tree, self.first, aspect=ASPECT) if self.first else tree
        target = treemorph.layout(tree, self.last, aspect=ASPECT)
        return treemorph.morph(source, target, smooth=self.smooth, fit=not self.first)

    def in_panel(self, folder):
        """Builds it in the scene with the panel's operators."""
        import bpy

        from treemorph.treemorph_addon.scene import morphs_in

        bpy.ops.treemorph.import_tree(
            directory=str(folder),
            files=[{"name": name} for name in self.files],
            layout_name=self.first or "auto",
            aspect=ASPECT,
            bends=not self.first,
            resize=bool(self.first),
        )
        target = {"layout_name": self.last, "aspect": ASPECT} if self.last else {}
        bpy.ops.treemorph.morph(length=LENGTH, hold=0, smooth=self.smooth, **target)
        (morph,) = morphs_in(bpy.context.scene)
        morph.treemorph.labels = "none"
        if self.has_data:
            morph.treemorph.data, morph.treemorph.color_by = str(folder / "diets.csv"), "diet"


_LAYOUTS = list(LAYOUTS)
FEATURES = {
    **{
        f"{first} to {last}": Feature(first=first, last=last)
        for first, last in zip(_LAYOUTS[::2], [*_LAYOUTS, _LAYOUTS[0]][1::2], strict=False)
    },
    "bends": Feature(("bent.json",), None, "radial"),
    "data colors": Feature(last="radial", has_data=True),
    "smooth": Feature(last="balloon", smooth=True),
    "change": Feature(("first.nwk", "second.nwk")),
    "series": Feature(("first.nwk", "second.nwk", "third.nwk"), "radial"),
}
# A smooth series of changes, with bends and data colors.
EVERYTHING = Feature(("first.nwk", "second.nwk", "third.nwk"), "rectangular", smooth=True, has_data=True)
