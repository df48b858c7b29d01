"""Draw a contact sheet of smooth morphs: a row for each pair of drawings, and a column for each moment."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from benchmarks.markdown import number
from benchmarks.pairs import KINDS, Pair, pairs_in, read_pair, seeded_pair
from PIL import Image, ImageDraw

import treemorph
from treemorph.core.film.making import filming
from treemorph.core.film.settings import Look, Picture, Timing
from treemorph.core.formats.output import whole_file
from treemorph.core.work import finish

from .stills import stills

WIDTH, HEIGHT, TITLE_HEIGHT = 320, 220, 24


def draw_row(pair: Pair, moments: int) -> Image.Image:
    morph = treemorph.morph(*pair.ends(), allow_crossings=True, smooth=True)
    film = finish(filming(morph.legs, Timing(), Look(labels="none"), Picture(aspect=WIDTH / HEIGHT)))
    row = Image.new("RGB", (moments * WIDTH, TITLE_HEIGHT + HEIGHT), "white")
    frames = np.linspace(film.frames[0], film.frames[-1], moments)
    for index, picture in enumerate(stills(film, (WIDTH, HEIGHT), frames)):
        row.paste(picture, (index * WIDTH, TITLE_HEIGHT))
    figures = treemorph.figures(morph)
    texts = [f"{name} {number(getattr(figures, name))}" for name in ("steps", "box", "clearance", "travel")]
    ImageDraw.Draw(row).text((8, 4), f"{pair}: {', '.join(texts)}", "black", font_size=15)
    return row


def write_sheet(pairs: Sequence[Pair], moments: int, path: Path) -> None:
    rows = [np.asarray(draw_row(pair, moments)) for pair in pairs]
    with whole_file(path) as temporary:
        Image.fromarray(np.vstack(rows)).save(temporary)


def pairs_named(name: str, size: int, seed: int) -> list[Pair]:
    if name in KINDS:
        return [seeded_pair(name, size, seed)]
    return pairs_in(Path(name)) if Path(name).is_dir() else [read_pair(Path(name))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"The kinds: {', '.join(KINDS)}.")
    add = parser.add_argument
    add(
        "pairs", nargs="*", default=KINDS, help="a kind to generate, a NAME.source.json, or a folder of pairs"
    )
    add("-o", "--output", type=Path, default=Path("out/contact-sheet.png"), help="default: %(default)s")
    add("--vertices", type=int, default=200, help="in a generated pair (default: %(default)s)")
    add("--seed", type=int, default=0, help="of a generated pair (default: %(default)s)")
    add("--moments", type=int, default=7, help="pictures in a row (default: %(default)s)")
    arguments = parser.parse_args()
    if arguments.moments < 2 or arguments.vertices < 10 or arguments.output.suffix.lower() != ".png":
        parser.error("A sheet needs 2 moments or more, 10 vertices or more, and a name that ends in .png.")
    try:
        named = (pairs_named(name, arguments.vertices, arguments.seed) for name in arguments.pairs)
        write_sheet([pair for pairs in named for pair in pairs], arguments.moments, arguments.output)
    except (treemorph.InputError, OSError) as error:
        parser.exit(2, f"{error}\n")
    print(f"Wrote {arguments.output}")


if __name__ == "__main__":
    main()
