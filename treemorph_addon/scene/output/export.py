"""Writing a morph's branches, solid and moving, for other programs."""

import base64
import json
import shutil
import struct
import tempfile
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ....core.errors import InputError
from ....core.formats.output import whole_file
from ....core.work import finish
from ...settings import EXPORT_SUFFIXES
from ..blender.handles import all_or_nothing
from ..blender.tags import remove_objects
from ..morph.clips import clips_of
from ..morph.record import require_object_mode
from ..morph.timeline import timeline_of
from ..proof.obstacles import obstacles_of
from ..proof.playback import reading_playback
from .solid import add_solid


def export(obj: Object, path: str | Path, frames: tuple[int, int] | None = None) -> list[str]:
    """Write a morph object in the format that the suffix names, over its own frames or the given ones.

    Gives what to tell the user.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in EXPORT_SUFFIXES:
        raise InputError(
            f"{path.name}: the name must end in one of {', '.join(EXPORT_SUFFIXES)}. "
            "For a video, use Set Up Stage. For a web page, use the command `treemorph render`."
        )
    require_object_mode(obj)
    _require_exporter(suffix)
    timeline = timeline_of(obj, thorough=True)
    first, last = frames or (timeline.first_frame, timeline.last_frame)
    render = (obj.users_scene or [bpy.context.scene])[0].render  # type: ignore[union-attr]
    with all_or_nothing():
        # A scene of its own leaves the user's selection and current frame alone.
        scene = bpy.data.scenes.new(obj.name)
        scene.render.fps, scene.render.fps_base = render.fps, render.fps_base
        scene.frame_start, scene.frame_end, scene.frame_current = first, last, first
        solids = [add_solid(scene, clip, first, last) for clip in clips_of(obj)]
        with tempfile.TemporaryDirectory() as folder, whole_file(path) as temporary:
            # Exporters leave files beside their output, and some write its name into it.
            written = Path(folder, "morph" + suffix)
            _write(scene, written)
            shutil.copyfile(written, temporary)
    bpy.data.scenes.remove(scene)
    remove_objects(solids)
    obstacles = [*finish(reading_playback(obj)).obstacles, *obstacles_of(obj)]
    return [f"It holds the keyed motion alone, although {each.split('. ')[0]}." for each in obstacles[:1]]


def _require_exporter(suffix: str) -> None:
    built, scripted = bpy.app.build_options, dir(bpy.ops.export_scene)
    present = {".glb": "gltf" in scripted, ".gltf": "gltf" in scripted, ".fbx": "fbx" in scripted}
    if not present.get(suffix, built.alembic if suffix == ".abc" else built.usd):
        way_on = (
            "Enable its add-on in the Preferences" if suffix in present else "Use the one from blender.org"
        )
        raise InputError(f"This Blender has no exporter for {suffix} files. {way_on}.")


def _write(scene: Scene, path: Path) -> None:
    writers = {".glb": _write_glb, ".gltf": _write_gltf, ".fbx": _write_fbx, ".abc": _write_alembic}
    window: Any = bpy.context.window
    shown = window and window.scene
    try:
        if window:
            window.scene = scene
        with bpy.context.temp_override(scene=scene, view_layer=scene.view_layers[0]):
            writers.get(path.suffix, _write_usd)(path)
    finally:
        if window:
            window.scene = shown


def _write_glb(path: Path) -> None:
    """Some Blenders' exporters multiply by `fps_base` where they should divide, so we apply it ourselves."""
    render: Any = bpy.context.scene.render  # type: ignore[union-attr]
    slowness, render.fps_base = render.fps_base, 1.0
    bpy.ops.export_scene.gltf(
        filepath=str(path),
        export_format="GLB",
        use_active_scene=True,
        export_animation_mode="ACTIVE_ACTIONS",
        export_frame_range=True,
        export_force_sampling=True,
        export_optimize_animation_size=False,
    )
    document, buffer = _read_glb(path)
    for index in {each["input"] for clip in document.get("animations", ()) for each in clip["samplers"]}:
        accessor = document["accessors"][index]
        start = document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get(
            "byteOffset", 0
        )
        times = np.frombuffer(buffer, "<f4", accessor["count"], start)
        times *= slowness
        accessor["min"], accessor["max"] = times[:1].tolist(), times[-1:].tolist()
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = (
        struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(buffer), b"BIN") + buffer
    )
    path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


def _read_glb(path: Path) -> tuple[Any, bytearray]:
    """A header of 12 bytes, then the JSON and the buffer, each after 8 bytes that begin with its length."""
    binary = path.read_bytes()
    (length,) = struct.unpack_from("<I", binary, 12)
    return json.loads(binary[20 : 20 + length]), bytearray(binary[28 + length :])


def _write_gltf(path: Path) -> None:
    """The text form as one file, with its buffer inside it."""
    _write_glb(path.with_suffix(".glb"))
    document, buffer = _read_glb(path.with_suffix(".glb"))
    encoded = base64.b64encode(buffer[: document["buffers"][0]["byteLength"]]).decode()
    document["buffers"][0]["uri"] = f"data:application/octet-stream;base64,{encoded}"
    path.write_text(json.dumps(document), encoding="utf-8")


def _write_fbx(path: Path) -> None:
    # Applying modifiers would drop the shape keys, and simplifying would bend the paths.
    bpy.ops.export_scene.fbx(
        filepath=str(path),
        use_mesh_modifiers=False,
        bake_anim_use_nla_strips=False,
        bake_anim_use_all_actions=False,
        bake_anim_simplify_factor=0.0,
    )


def _write_alembic(path: Path) -> None:
    scene: Any = bpy.context.scene
    bpy.ops.wm.alembic_export(
        filepath=str(path),
        start=scene.frame_start,
        end=scene.frame_end,
        vcolors=True,
        as_background_job=False,
    )


def _write_usd(path: Path) -> None:
    bpy.ops.wm.usd_export(
        filepath=str(path), export_animation=True, export_shapekeys=False, convert_world_material=False
    )
