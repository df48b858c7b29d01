"""Draw the README's animation: plain interpolation with its crossings marked, beside TreeMorph."""

import argparse
from pathlib import Path

import numpy as np
from benchmarks.pairs import reordered, straight_morph
from PIL import Image, ImageDraw

import treemorph
from treemorph.core.formats.output import whole_file

from .morph_painter import (
    ALARM,
    FAINT_INK,
    FLOOR,
    GLOW,
    INK,
    PAPER,
    RIM,
    SHADOW,
    Painter,
    contact_points,
    font,
    positions_at,
)

PROJECT = Path(__file__).resolve().parents[2]
# An order of the children in which several clades change places, and the tree stays spread out.
SEED = 11
CROSSING, PROVED = "Edges cross on the way", "Proved: no edge touches another"
WIDTH, HEIGHT, CAPTION_HEIGHT = 420, 324, 54
FRAMES = 42
FRAME_MILLISECONDS, HOLD_MILLISECONDS = 70, 1000


def example_morphs() -> dict[str, treemorph.Morph]:
    tree = treemorph.read(PROJECT / "examples" / "phylogeny.nwk")
    source = treemorph.layout(tree, "layered", direction="up")
    radial = treemorph.layout(reordered(tree, SEED), "radial", direction="up")
    target = treemorph.Drawing.of(source, radial.positions)
    return {
        "Plain interpolation": straight_morph(source, target),
        "TreeMorph": treemorph.morph(source, target),
    }


def draw_frame(painter: Painter, morphs: dict[str, treemorph.Morph], time: float) -> Image.Image:
    frame = Image.new("RGB", (WIDTH * len(morphs), HEIGHT + CAPTION_HEIGHT), PAPER)
    pen = ImageDraw.Draw(frame)
    for index, (title, morph) in enumerate(morphs.items()):
        positions = positions_at(morph, time)
        frame.paste(painter.paint(positions, contact_points(morph.edges, positions)), (index * WIDTH, 0))
        middle = (index + 0.5) * WIDTH
        pen.text((middle, HEIGHT + 20), title, INK, font(19, "SemiBold"), "ms")
        caption, color = (PROVED, FAINT_INK) if morph.certificate else (CROSSING, ALARM)
        pen.text((middle, HEIGHT + 42), caption, color, font(15, "Medium"), "ms")
    return frame


def palette_for(painter: Painter) -> np.ndarray:
    """Every color that is painted, and a few blends of each for the edges. Few blends make a small file."""
    ramps = [(color, FLOOR, 4) for color in dict.fromkeys([*painter.colors, ALARM])]
    ramps += [
        (INK, PAPER, 6),
        (GLOW, PAPER, 2),
        (RIM, FLOOR, 2),
        (np.average([FLOOR, SHADOW], 0, (3, 1)), FLOOR, 6),
    ]
    return np.unique(np.vstack([np.linspace(*ramp) for ramp in ramps]).round().astype(int), axis=0)


def in_palette(frame: Image.Image, palette: np.ndarray) -> Image.Image:
    """Pillow's own look-up is too coarse to tell the floor from its faintest shadow."""
    pixels = np.asarray(frame).reshape(-1, 3)
    _, first, inverse = np.unique(pixels @ (1 << 16, 1 << 8, 1), return_index=True, return_inverse=True)
    entries = ((pixels[first, None] - palette) ** 2).sum(axis=2).argmin(axis=1)
    image = Image.frombytes("P", frame.size, entries[inverse].astype(np.uint8).tobytes())
    image.putpalette(palette.ravel().tolist())
    return image


def write_animation(path: Path, count: int = FRAMES) -> None:
    morphs = example_morphs()
    plain, ours = morphs.values()
    if treemorph.certify(plain.edges, plain.keyframes).crossing is None:
        raise SystemExit("Plain interpolation does not cross between these drawings. Choose another SEED.")
    painter = Painter(ours, (WIDTH, HEIGHT), width=2.8)
    palette = palette_for(painter)
    there = [in_palette(draw_frame(painter, morphs, time), palette) for time in np.linspace(0, 1, count)]
    first, *rest = there + there[-2:0:-1]
    durations = 2 * [HOLD_MILLISECONDS, *[FRAME_MILLISECONDS] * (count - 2)]
    # Storing only the changes would take more: both where the tree is and where it was.
    with whole_file(path) as temporary:
        first.save(temporary, save_all=True, append_images=rest, duration=durations, loop=0, optimize=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=PROJECT / "docs" / "images" / "morph.gif")
    write_animation(parser.parse_args().output)
