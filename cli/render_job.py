"""What `render` asks of the Blender process. It travels as JSON, since that may be another Python."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .. import __version__
from ..treemorph_addon.settings import EXPORT_SUFFIXES

SUFFIXES = (".mp4", ".gif", ".png", ".blend", *EXPORT_SUFFIXES)
# Begins each line that the Blender process writes for us, among whatever Blender prints itself.
MESSAGE = "treemorph message: "


@dataclass(frozen=True, kw_only=True)
class Job:
    """A choice is None where the user made none: the template's then stands, or else our default."""

    output: str
    template: str | None
    quality: str | None
    size: list[int] | None
    frames: list[float] | None
    seconds: float | None
    fps: float | None
    hold: float | None
    easing: str
    carrier: str
    # The fields of a Look that the user chose.
    look: dict[str, Any]
    theme: str | None
    camera: str | None
    # For scratch files. It holds the morph, which has been certified with this clearance.
    folder: str = ""
    clearance: float = 0.0

    @property
    def morph_path(self) -> Path:
        return Path(self.folder, "morph.json")

    @property
    def suffix(self) -> str:
        return Path(self.output).suffix.lower()

    def fingerprint(self) -> str:
        """The same for any two jobs whose frames can be mixed, wherever their files lie."""
        look = {**self.look, "font": None}
        choices = replace(self, output="", template=None, frames=None, folder="", clearance=0.0, look=look)
        digest = hashlib.sha256(json.dumps([__version__, asdict(choices)], sort_keys=True).encode())
        for path in filter(None, (str(self.morph_path), self.template, self.look.get("font"))):
            with Path(path).open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()[:32]


def frame_path(pattern: Path, frame: int) -> Path:
    """The file of one frame: its number stands for the name's last run of #, or else before the suffix.

    >>> frame_path(Path("a_##.png"), 7).name, frame_path(Path("a.png"), 7).name
    ('a_07.png', 'a_0007.png')
    """
    stem = pattern.stem if "#" in pattern.stem else f"{pattern.stem}_####"
    numbered = re.sub(r"#+(?=[^#]*$)", lambda run: str(frame).zfill(len(run[0])), stem)
    return pattern.with_name(numbered + pattern.suffix)
