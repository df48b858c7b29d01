"""An animated GIF from PNG frames. Blender has no encoder for it, and its Python has no Pillow."""

import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ....core.arrays import Floats, Indices
from ....core.work import Progress, Work
from .pictures import Pixels, read_pixels

# The last of the 256 entries means "as in the frame before".
UNCHANGED = 255
CLEAR, END, LARGEST_CODE = 256, 257, 4095
# Colors are counted in cells of 6 bits a channel.
CELLS = 1 << 18
# In hundredths of a second. Browsers play anything shorter very slowly.
SHORTEST_DELAY, LONGEST_DELAY = 2, 0xFFFF
LOOP_FOREVER = b"\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
TASK = "Encoding"


def writing_gif(frames: Sequence[Path], path: Path, fps: float) -> Work[None]:
    """Write a looping GIF with one palette, in which each frame holds only what has changed."""
    counts, sums = np.zeros(CELLS), np.zeros((3, CELLS))
    for index, frame in enumerate(frames):
        yield Progress(0.3 * index / len(frames), TASK)
        pixels = read_pixels(frame)
        cells = _cells(pixels).ravel()
        counts += np.bincount(cells, minlength=CELLS)
        sums += [np.bincount(cells, pixels[:, :, channel].ravel(), CELLS) for channel in range(3)]
    used = np.flatnonzero(counts)
    entries = np.zeros(CELLS, dtype=np.uint8)
    palette, entries[used] = _palette((sums[:, used] / counts[used]).T, counts[used])

    starts: list[int] = []
    images = []
    height, width, _ = pixels.shape
    shown = np.full((height, width), UNCHANGED, dtype=np.uint8)
    for index, frame in enumerate(frames):
        yield Progress(0.3 + 0.7 * index / len(frames), TASK)
        start = round(100 * index / fps)
        picture = entries[_cells(read_pixels(frame))]
        too_soon = starts and start - starts[-1] < SHORTEST_DELAY and index < len(frames) - 1
        if not too_soon and (picture != shown).any():
            starts.append(start)
            images.append(_image(picture, picture != shown))
            shown = picture
    delays = np.diff(starts, append=round(100 * len(frames) / fps)).clip(SHORTEST_DELAY, LONGEST_DELAY)
    with path.open("wb") as file:
        file.write(b"GIF89a" + struct.pack("<HHBBB", width, height, 0xF7, 0, 0) + palette + LOOP_FOREVER)
        for delay, image in zip(delays, images, strict=True):
            # The flags keep the frame before, and make one entry transparent.
            file.write(b"\x21\xf9\x04\x05" + struct.pack("<HBB", delay, UNCHANGED, 0) + image)
        file.write(b"\x3b")


def _cells(pixels: Pixels) -> Indices:
    red, green, blue = (pixels[:, :, channel].astype(np.intp) >> 2 for channel in range(3))
    return red << 12 | green << 6 | blue


def _palette(colors: Floats, counts: Floats) -> tuple[bytes, Indices]:
    """Split the colors into groups, always the one with the most error. Returns each color's group too."""
    # The root keeps a vast floor from taking all the entries.
    weights = np.sqrt(counts)

    def measured(group: Indices) -> tuple[float, Indices, Floats]:
        offsets = colors[group] - np.average(colors[group], axis=0, weights=weights[group])
        errors = weights[group] @ offsets**2
        return errors.sum() if len(group) > 1 else 0.0, group, offsets[:, errors.argmax()]

    groups = [measured(np.arange(len(colors)))]
    while len(groups) < UNCHANGED and groups[-1][0] > 0:
        _, group, offsets = groups.pop()
        groups += [measured(group[offsets < 0]), measured(group[offsets >= 0])]
        groups.sort(key=lambda entry: entry[0])
    palette, entries = np.zeros((256, 3)), np.zeros(len(colors), dtype=np.intp)
    for entry, (_, group, _) in enumerate(groups):
        palette[entry], entries[group] = np.average(colors[group], axis=0, weights=counts[group]), entry
    return palette.round().astype(np.uint8).tobytes(), entries


def _image(picture: Pixels, changed: np.ndarray) -> bytes:
    """The image block for the rectangle round what has changed."""
    (top, bottom), (left, right) = (np.flatnonzero(changed.any(axis=axis))[[0, -1]] for axis in (1, 0))
    part = np.where(changed, picture, np.uint8(UNCHANGED))[top : bottom + 1, left : right + 1]
    data = _compressed(part.tobytes())
    blocks = (data[at : at + 255] for at in range(0, len(data), 255))
    header = b"\x2c" + struct.pack("<HHHHBB", left, top, part.shape[1], part.shape[0], 0, 8)
    return header + b"".join(bytes([len(block)]) + block for block in blocks) + b"\0"


def _compressed(entries: bytes) -> bytes:
    """LZW, with codes that grow from 9 bits to 12 as the table does."""
    codes, sizes = [CLEAR], [9]
    table: dict[int, int] = {}
    run = entries[0]
    for entry in entries[1:]:
        key = run << 8 | entry
        longer = table.get(key)
        if longer is not None:
            run = longer
            continue
        newest = END + len(table)
        codes.append(run)
        sizes.append(newest.bit_length())
        if newest < LARGEST_CODE:
            table[key] = newest + 1
        else:
            codes.append(CLEAR)
            sizes.append(12)
            table.clear()
        run = entry
    codes += [run, END]
    sizes += [min(END + len(table) + extra, LARGEST_CODE).bit_length() for extra in (0, 1)]
    places = np.arange(12)
    bits = (np.array(codes)[:, None] >> places & 1)[places < np.array(sizes)[:, None]]
    return np.packbits(bits, bitorder="little").tobytes()
