"""One output to make, and what its options mean for a given morph."""

import hashlib
import json
import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .. import __version__
from ..core.errors import InputError
from ..core.film.insets import free_aspect
from ..core.film.settings import Look, Picture, Timing
from ..core.film.timing import USUAL_MOVE, default_move, default_seconds, in_frames, phase_count
from ..core.formats import write_morph
from ..core.morph import Morph
from .options import RenderOptions

USUAL_SIZE, USUAL_FPS = (1280, 720), 24.0
PICTURE_SUFFIXES = (".mp4", ".gif", ".png", ".webm")
# These hold their colors at half the resolution.
EVEN_SIDED = {".mp4": "H.264", ".webm": "VP9"}
# The fields of a Look that are options of the same name.
LOOK_OPTIONS = (
    *("thickness", "node_size", "label_size", "labels", "font"),
    *("color_by", "size_by", "label_by", "detail_by", "highlight", "title"),
)
PLAIN_LOOK = Look()


@dataclass(frozen=True)
class Job:
    # Absolute. For frames, it is the pattern of their names.
    output: Path
    options: RenderOptions

    @staticmethod
    def of(output: str | os.PathLike[str], options: RenderOptions) -> "Job":
        name = os.fspath(output)
        return Job(Path(name + "####.png" * name.endswith(("/", os.sep))).absolute(), options)

    @property
    def suffix(self) -> str:
        return self.output.suffix.lower()

    @property
    def fps(self) -> float:
        return self.options.fps or USUAL_FPS

    @property
    def is_shown(self) -> bool:
        """Whether only pictures come out, and no scene or geometry that is worked on further."""
        return self.suffix in (*PICTURE_SUFFIXES, ".html")

    def free_aspect(self, *, several_trees: bool, names_beside: bool) -> float:
        """About the shape of what the title, captions and legend will leave of the picture."""
        width, height = self.options.size or USUAL_SIZE
        return free_aspect(
            width / height, self.look(), several_trees=several_trees, names_beside=names_beside
        )

    def size(self, usual: tuple[int, int] = USUAL_SIZE) -> tuple[tuple[int, int], list[str]]:
        """The picture's width and height, and notes."""
        width, height = self.options.size or usual
        if self.suffix not in EVEN_SIDED or not (width % 2 or height % 2):
            return (width, height), []
        width, height = width + width % 2, height + height % 2
        return (width, height), [
            f"{EVEN_SIDED[self.suffix]} needs even sides, so the video is {width}x{height}."
        ]

    def picture(self, size: tuple[int, int]) -> Picture:
        chosen = {name: getattr(self.options, name) for name in ("theme", "camera")}
        return Picture(aspect=size[0] / size[1], **{name: value for name, value in chosen.items() if value})

    def look(self, earlier: Look = PLAIN_LOOK) -> Look:
        """`earlier`, with what the user chose."""
        chosen: dict[str, Any] = {name: getattr(self.options, name) for name in LOOK_OPTIONS}
        chosen |= {"coloring": self.options.color, "captions": self.options.caption}
        chosen["gray_change"] = False if self.options.color else None
        return replace(earlier, **{name: value for name, value in chosen.items() if value is not None})

    def leg_frames(self, legs: int) -> int:
        """The frames in which each leg moves, if it has the usual few phases."""
        seconds = self.options.seconds or default_seconds(0, self.options.hold, legs)
        return max(in_frames(1, seconds, self.options.hold, self.fps, legs).length, 1)

    def timing(self, morph: Morph, fps: float | None = None) -> tuple[Timing, list[str]]:
        """The timing in frames, and notes."""
        options, legs = self.options, len(morph.legs)
        phases, steps = max(map(phase_count, morph.legs)), max(len(leg.steps) for leg in morph.legs)
        seconds = options.seconds or default_seconds(phases, options.hold, legs)
        if (legs + 1) * (options.hold or 0) >= seconds:
            raise InputError("The holds leave no time to move. Give more --seconds, or a shorter --hold.")
        timing = in_frames(phases if self.is_shown else steps, seconds, options.hold, fps or self.fps, legs)
        notes = []
        if options.seconds is None and default_move(phases) > USUAL_MOVE and phases <= timing.length:
            notes.append(
                f"Its {len(morph.steps):,} steps get {seconds:g} seconds. --seconds sets another length."
            )
        return replace(timing, easing=options.easing or "linear", subframes=self.is_shown), notes

    def frames(self, whole: range) -> range:
        """Those of a film's frames that are asked for."""
        first, last = self.options.frames or (None, None)
        chosen = range(max(first or 0, whole[0]), min(whole[-1] if last is None else last, whole[-1]) + 1)
        if not chosen:
            raise InputError(f"--frames selects nothing: the morph has frames {whole[0]} to {whole[-1]}.")
        return chosen

    def fingerprint(self, morph: Morph, folder: Path, engine: str) -> str:
        """The same for any two jobs whose frames can be mixed, wherever their files lie."""
        options = self.options
        choices = asdict(options) | dict.fromkeys(("template", "font", "frames", "blender", "device"))
        digest = hashlib.sha256(
            json.dumps([__version__, choices | {"engine": engine}], sort_keys=True).encode()
        )
        write_without_notes(morph, folder / "marked.json")
        for path in filter(None, (str(folder / "marked.json"), options.template, options.font)):
            with Path(path).open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()[:32]

    def outcome(self, frames: range, skipped: int = 0) -> str:
        """The sentence that tells what was written."""
        done = f", of which {skipped} had been done" if skipped else ""
        return f"Wrote {self.output}: frames {frames[0]} to {frames[-1]}{done}."


def write_without_notes(morph: Morph, path: Path) -> None:
    """Notes have been told already, and change no picture."""
    write_morph(Morph.chain(leg.with_notes(()) for leg in morph.legs), path)
