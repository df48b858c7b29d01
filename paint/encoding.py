"""Pictures to MP4, WebM and GIF, by FFmpeg's libraries."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

import av
import av.filter
import numpy as np

from ..core.work import Progress, Work

# The format, the codec and its options. x264's result depends on the number of its threads, so that is fixed.
CODECS = {
    ".mp4": ("mp4", "libx264", {"crf": "18", "preset": "superfast", "bf": "0", "threads": "4"}),
    ".webm": (
        "webm",
        "libvpx-vp9",
        {"crf": "24", "b": "0", "deadline": "realtime", "cpu-used": "6", "row-mt": "1", "threads": "4"},
    ),
}
# FFmpeg's numbers for BT.709's matrix and primaries, the sRGB curve, and the limited range.
BT709, SRGB_CURVE, LIMITED = 1, 13, 1
# A GIF's palette is made from about this many frames.
GIF_SAMPLES = 12
# In hundredths of a second. Browsers play anything shorter very slowly.
SHORTEST_DELAY, LONGEST_DELAY = 2, 0xFFFF


def writing_video(
    pictures: Iterator[bytes], count: int, fps: float, size: tuple[int, int], transparent: bool, path: Path
) -> Work[None]:
    container_format, codec, options = CODECS[path.suffix.lower()]
    flags = {"movflags": "+faststart"} if container_format == "mp4" else {}
    with _container(path, container_format, flags) as container:
        stream = container.add_stream(codec, Fraction(fps).limit_denominator(1001), options)
        stream.width, stream.height, stream.pix_fmt = *size, "yuva420p" if transparent else "yuv420p"
        context = stream.codec_context
        context.colorspace = context.color_primaries = BT709
        context.color_trc, context.color_range, context.thread_type = SRGB_CURVE, LIMITED, "FRAME"
        converter, earlier, frame = av.video.reformatter.VideoReformatter(), None, None
        for index, picture in enumerate(pictures):
            yield Progress(index / count, f"Painting frame {index + 1} of {count}")
            if picture is not earlier or frame is None:
                frame = converter.reformat(
                    _frame(picture, size),
                    format=stream.pix_fmt,
                    dst_colorspace="ITU709",
                    dst_color_range="MPEG",
                    interpolation="AREA",
                )
            earlier, frame.pts = picture, index
            container.mux(stream.encode(frame))
        container.mux(stream.encode())


def gif_frames(frames: range, fps: float) -> tuple[list[int], list[int]]:
    """The frames that a GIF has time for, and when each starts and the last ends, in 1/100 s."""
    shown: list[int] = []
    starts: list[int] = []
    for index, frame in enumerate(frames):
        start = round(100 * index / fps)
        if not starts or start - starts[-1] >= SHORTEST_DELAY:
            shown.append(frame)
            starts.append(start)
    shown[-1] = frames[-1]
    return shown, [*starts, max(round(100 * len(frames) / fps), starts[-1] + SHORTEST_DELAY)]


def writing_gif(
    pictures: Iterator[bytes], samples: int, starts: Sequence[int], size: tuple[int, int], path: Path
) -> Work[None]:
    """A loop with one palette, which the first `samples` of `pictures` serve only to choose."""
    yield Progress(0.0, "Choosing colors")
    graph, source = av.filter.Graph(), _palette(islice(pictures, samples), size)
    inputs = [_buffer(graph, size, "bgra"), _buffer(graph, (source.width, source.height), source.format.name)]
    # Dithering would make the floor crawl, and the file large.
    mapping = graph.add("paletteuse", "dither=none:diff_mode=rectangle")
    for index, buffer in enumerate(inputs):
        buffer.link_to(mapping, 0, index)
    mapping.link_to(sink := graph.add("buffersink"))
    graph.configure()
    source.pts = 0
    inputs[1].push(source)
    inputs[1].push(None)

    with _container(path, "gif", {"loop": "0"}) as container:
        stream = container.add_stream("gif", 100)
        stream.width, stream.height, stream.pix_fmt = *size, "pal8"
        packets, earlier, shown_at = [], None, 0
        for index, (start, picture) in enumerate(zip(starts, pictures, strict=False)):
            yield Progress(index / len(starts), f"Painting frame {index + 1} of {len(starts) - 1}")
            if picture is not earlier or start - shown_at > LONGEST_DELAY / 2:
                frame, earlier, shown_at = _frame(picture, size), picture, start
                frame.pts = start
                inputs[0].push(frame)
                packets += [packet for mapped in _pulled(sink) for packet in stream.encode(mapped)]
                container.mux(packets[:-1])
                del packets[:-1]
        inputs[0].push(None)
        packets += [packet for mapped in [*_pulled(sink), None] for packet in stream.encode(mapped)]
        packets[-1].duration = starts[-1] - shown_at
        container.mux(packets)


def _palette(pictures: Iterator[bytes], size: tuple[int, int]) -> Any:
    graph = av.filter.Graph()
    source, sink = _buffer(graph, size, "bgra"), graph.add("buffersink")
    graph.link_nodes(source, graph.add("palettegen"), sink).configure()
    for index, picture in enumerate(pictures):
        frame = _frame(picture, size)
        frame.pts = index
        source.push(frame)
    source.push(None)
    return sink.pull()


def _buffer(graph: Any, size: tuple[int, int], layout: str) -> Any:
    return graph.add_buffer(width=size[0], height=size[1], format=layout, time_base=Fraction(1, 100))


def _pulled(sink: Any) -> Iterator[Any]:
    """The frames that a filter has ready."""
    try:
        while True:
            yield sink.pull()
    except (BlockingIOError, EOFError):
        return


def _frame(picture: bytes, size: tuple[int, int]) -> Any:
    return av.VideoFrame.from_numpy_buffer(
        np.frombuffer(picture, np.uint8).reshape(size[1], size[0], 4), format="bgra"
    )


@contextmanager
def _container(path: Path, container_format: str, options: dict[str, str]) -> Iterator[Any]:
    # Without "file:", FFmpeg would take the start of some names for a protocol.
    with av.open(f"file:{path}", "w", container_format, {**options, "fflags": "+bitexact"}) as container:
        yield container
