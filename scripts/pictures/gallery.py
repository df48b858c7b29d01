"""Make the README's animations, each by the command that stands under it."""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from PIL import Image

import treemorph
from treemorph.core.film.timing import in_frames
from treemorph.core.formats.output import whole_file

from .comparison import comparison

PROJECT = Path(__file__).resolve().parents[2]
ENTRY = re.compile(
    r"!\[[^]]*\]\((docs/images/\w+\.webp)\)\s*```sh\n(?:pip [^\n]*\n)?treemorph render (.*?) -o ", re.DOTALL
)
SIZE, FPS, QUALITY = (720, 405), 12.5, 50
# This picture shows its command's morph beside plain interpolation.
COMPARISON = "plain"


def entries(readme: str) -> dict[Path, list[str]]:
    """Each picture's file, and the arguments of its command but for the output."""
    return {Path(path): shlex.split(words.replace("\\\n", " ")) for path, words in ENTRY.findall(readme)}


def frames_of(name: str, words: list[str], folder: Path) -> list[Image.Image]:
    if name == COMPARISON:
        _run("morph", *words, "--smooth", "-o", folder / "morph.json")
        timing = in_frames(1, 6, None, FPS)
        return list(
            comparison(treemorph.read_morph(folder / "morph.json"), replace(timing, subframes=True), SIZE)
        )
    _run("render", *words, "--size", "x".join(map(str, SIZE)), "--fps", str(FPS), "-o", f"{folder}/")
    return [Image.open(path).convert("RGB") for path in sorted(folder.glob("*.png"))]


def _run(*words: str | Path) -> None:
    subprocess.run(
        [sys.executable, "-m", "treemorph", *words], cwd=PROJECT, check=True, stdout=subprocess.DEVNULL
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these pictures")
    names = parser.parse_args().names
    for path, words in entries((PROJECT / "README.md").read_text(encoding="utf-8")).items():
        if path.stem in (names or [path.stem]):
            with tempfile.TemporaryDirectory() as folder, whole_file(PROJECT / path) as temporary:
                first, *rest = frames_of(path.stem, words, Path(folder))
                # A WebP is a quarter of the size of a GIF.
                first.save(
                    temporary,
                    save_all=True,
                    append_images=rest,
                    duration=round(1000 / FPS),
                    quality=QUALITY,
                    minimize_size=True,
                    method=6,
                )
            print(f"Wrote {path}")


if __name__ == "__main__":
    main()
