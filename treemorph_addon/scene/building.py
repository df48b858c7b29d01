"""From certified morphs to objects in a scene. Nothing shows until everything has succeeded."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace as changed
from itertools import accumulate
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...core.errors import InputError
from ...core.figures import Figures, measuring
from ...core.film.film import Film
from ...core.film.footage import Footage, shooting
from ...core.film.settings import Look, Picture, Timing
from ...core.film.timing import SMOOTH
from ...core.morph import Morph
from ...core.work import Progress, Work, finish, portion
from .blender.handles import Handle, all_or_nothing, guarded, watching
from .blender.meshes import mesh_of, new_mesh
from .blender.nodes import get_input, set_input
from .blender.tags import own_collection, remove_objects, remove_unused, tagged
from .labels.pieces import remove_unused_labels
from .labels.placing import begin_label_group
from .look.branches import add_branches, begin_branches_group, branch_material
from .look.data import data_of
from .look.dressing import Outfit, recall_defaults
from .look.filming import Reel, filming
from .look.sliders import look_for_layout, look_of, picture_of
from .look.surfaces import offer_surfaces
from .morph.baking import baking, choose_carrier
from .morph.clips import clips_of, list_clips
from .morph.clocks import set_clocks, set_lifetimes
from .morph.keeping import carry_over, motion_digest, origins_of, reseat_riders
from .morph.markers import place_markers
from .morph.placing import PLACING, place
from .morph.record import PROPERTY, Report, record_of, report_of, require_editable, store_report
from .morph.stored_legs import clip_record
from .morph.timeline import Timeline, store_timeline, timeline_of
from .proof.checking import checking, confirming, fingerprinting
from .stage.parts import picture_for


def building(
    scene: Scene,
    legs: Sequence[Morph],
    *,
    timing: Timing | None = None,
    carrier: str = "auto",
    look: Look | None = None,
    picture: Picture | None = None,
    placement: Any = None,
    replace: Object | None = None,
    name: str = "Morph",
) -> Work[Object]:
    """Animate a tree through one or several legs, each of which starts where the last one ended.

    `placement` is a 4 × 4 matrix from the drawings' plane to the world. `replace` is an earlier morph object,
    which takes the new motion and keeps all else, its look too unless one is given.
    """
    picture = picture or picture_for(scene, picture_of(replace) if replace else None)
    build = _Build(scene, legs, timing or Timing(), look, picture, replace)
    checks: list[Any] = [build.scene]
    checks += [
        watching(clip, lambda obj: (obj.mode, bool(obj.users_collection))) for clip in build.earlier[:1]
    ]
    return guarded(build.running(carrier, placement, name), checks)


class _Build:
    """The work is done on drafts that are in no scene, one for each clip, and shown in one last slice."""

    def __init__(
        self,
        scene: Scene,
        legs: Sequence[Morph],
        timing: Timing,
        look: Look | None,
        picture: Picture,
        earlier: Any,
    ) -> None:
        self.scene, self.earlier = Handle(scene), [Handle(earlier)] if earlier else []
        self.legs, self.timing, self.picture = legs, timing, picture
        if earlier is not None:
            require_editable(earlier)
        self.look = look or (look_of(earlier) if earlier else Look())
        self.roomy, self.data = look_for_layout(earlier, self.look), data_of(earlier)

    def running(self, carrier: str, placement: Any, name: str) -> Work[Object]:
        # A morph that Blender could not hold is refused before the long work.
        for leg in self.legs:
            choose_carrier(carrier, len(leg.graph), len(leg.keyframes))
        footages = yield from portion(shooting(self.legs, self.timing), 0.0, 0.15)
        points = sum(footage.keyframes.shape[1] for footage in footages)
        carrier, notes = choose_carrier(carrier, points, max(len(footage.keys) for footage in footages))
        figures = yield from portion(self._measuring(), 0.15, 0.25)
        timeline, reels = self._timeline(footages), []
        for footage in footages:
            yield Progress(0.25, "Making the film")
            reels.append(Reel(clip_record(footage), footage.legs[0].graph, footage.keyframes))
        film = yield from portion(filming(reels, timeline, self.roomy, self.picture, self.data), 0.25, 0.55)

        drafts: list[Handle] = []
        meshes: list[Handle] = []
        groups: list[Handle] = []
        checks = []
        try:
            for number, (clip, reel) in enumerate(zip(film.clips, reels, strict=True)):
                # An edge that shrinks or grows holds on at its first vertex.
                edges = np.where(clip.growth.backward[:, None], reel.graph.edges[:, ::-1], reel.graph.edges)
                meshes.append(Handle(new_mesh(name, reel.keyframes[0], edges)))
                drafts.append(Handle(bpy.data.objects.new("TreeMorph Draft", meshes[-1]())))
                drafts[-1]()[PROPERTY] = reel.record | {"clip": number}
                checks.append(
                    watching(drafts[-1], lambda obj: (obj.data.session_uid, len(obj.data.vertices)))
                )
                work = guarded(
                    baking(drafts[-1](), timeline.keys(number), reel.keyframes, carrier), checks[-1:]
                )
                yield from portion(
                    work, 0.55 + 0.3 * number / len(reels), 0.55 + 0.3 * (number + 1) / len(reels)
                )
                set_clocks(meshes[-1](), timeline.keys(number), timeline.turn_of(number))
                if clip.footage.legs[0].present is not None:
                    set_lifetimes(meshes[-1](), clip.growth.branches)
            for begin in (begin_branches_group, begin_label_group):
                yield Progress(0.85, "Making the nodes")
                known = set(bpy.data.node_groups)
                with all_or_nothing():
                    linking = begin()
                groups += [Handle(group) for group in bpy.data.node_groups if group not in known]
                yield from portion(linking, 0.85, 0.85)
            verdict = yield from portion(confirming(drafts, footages), 0.85, 1.0)
            if not verdict.proved:
                raise InputError(verdict.message)
            for check in checks:
                check()
            told = [*(note for leg in self.legs for note in leg.notes), *footages[0].notes]
            report = Report(
                algorithm=self.legs[0].algorithm,
                carrier=carrier,
                first_frame=timeline.first_frame,
                last_frame=timeline.last_frame,
                figures=figures,
                branch_width=film.branch_width,
                verdict=verdict,
                notes=tuple(dict.fromkeys([*told, *notes])),
            )
            morph = self._show([draft() for draft in drafts], name, film, report, timeline)
            place(morph, placement, footages[0].restoring, is_new=not self.earlier)
            place_markers(self.scene(), morph, timeline.keys())
            # The drafts' verdict knows nothing of what the user has put on the objects.
            if finish(fingerprinting(morph)) != verdict.fingerprint:
                finish(checking(morph))
            return morph
        finally:
            remove_objects(filter(None, (draft.get() for draft in drafts)))
            remove_unused(*(mesh.get() for mesh in meshes))
            # One group uses another, which is free only once the first has gone.
            for _ in range(2):
                remove_unused(*(group.get() for group in groups))

    def _measuring(self) -> Work[tuple[Figures, ...]]:
        figures = []
        for leg in self.legs:
            figures.append((yield from measuring(leg)))
        return tuple(figures)

    def _timeline(self, footages: Sequence[Footage]) -> Timeline:
        """Steps that the user has retimed stay so, if the timing and their number are the same."""
        smooth = [number for number, leg in enumerate(self.legs) if leg.algorithm == SMOOTH]
        cuts = [0, *accumulate(len(footage.legs) for footage in footages)]
        timeline = Timeline.planned([leg.steps for leg in self.legs], self.timing, smooth, cuts)
        for earlier in self.earlier:
            present = timeline_of(earlier(), thorough=True)
            is_alike = list(map(len, present.steps)) == list(map(len, timeline.steps))
            keeps_rests = len(np.unique(present.knots)) == len(np.unique(timeline.knots))
            is_same = changed(present.timing, subframes=self.timing.subframes) == self.timing
            if is_alike and keeps_rests and is_same and present.is_users:
                return timeline._replace(frames=present.frames, span=tuple(present.knots[[0, -1]].tolist()))
        return timeline

    def _show(self, drafts: list[Any], name: str, film: Film, report: Report, timeline: Timeline) -> Object:
        """All that can fail comes first, and is taken back if it does."""
        earlier = clips_of(self.earlier[0]()) if self.earlier else []
        for clip in earlier:
            require_editable(clip)
        is_edited = bool(earlier) and _has_edited_motion(earlier)
        objects, origins = earlier[: len(drafts)], []
        for draft, clip in zip(drafts, film.clips, strict=True):
            offer_surfaces(draft.data, clip)
            shapes = draft.data.shape_keys.key_blocks.keys() if draft.data.shape_keys else []
            record_of(draft).update({"motion": motion_digest(draft), "shapes": json.dumps(shapes)})
        with all_or_nothing():
            if earlier:
                recall_defaults(earlier[0])
            for obj, draft, clip in zip(objects, drafts, film.clips, strict=False):
                origins.append(origins_of(clip.footage.legs[0].graph, obj))
                carry_over(obj, draft, origins[-1])
            outfit = Outfit(film, earlier, [draft.data for draft in drafts])
            for draft in drafts[len(objects) :]:
                objects.append(self._new_object(draft, objects[0] if objects else None, name))
            morph = objects[0]
            kept = {key: list(value) for key, value in morph.get(PROPERTY, {}).items() if key in PLACING}
            with _swapping(objects[: len(origins)], drafts):
                for obj, draft in zip(objects, drafts, strict=True):
                    obj[PROPERTY] = record_of(draft).to_dict()
                record_of(morph).update(kept | {"clip_count": len(objects)})
                store_report(morph, report)
                outfit.put_on(objects, self.look)
        remove_objects(earlier[len(objects) :])
        remove_unused_labels()
        list_clips(morph, objects[1:])
        store_timeline(morph, timeline)
        notes = []
        for obj, draft, own in zip(objects, drafts, origins, strict=False):
            notes += reseat_riders(obj, own)
            draft.data.name, draft.data.use_fake_user = f"{obj.name} Earlier", is_edited
        for obj in objects:
            mesh_of(obj).name = obj.name
        if is_edited:
            notes.append(f"The motion that you had edited is kept in the mesh {drafts[0].data.name!r}.")
        store_report(morph, report_of(morph)._replace(notes=(*report_of(morph).notes, *notes)))
        return morph  # type: ignore[no-any-return]

    def _new_object(self, draft: Any, morph: Any, name: str) -> Object:
        """The morph's own object, or one for a later clip of it."""
        name = f"{morph.name} {record_of(draft)['clip'] + 1}" if morph else name
        obj = tagged(bpy.data.objects.new(name, draft.data), "clip" if morph else "morph")
        for material in morph.data.materials if morph else [branch_material()]:
            draft.data.materials.append(material)
        add_branches(obj)
        for collection in morph.users_collection if morph else [own_collection(self.scene())]:
            collection.objects.link(obj)
        if morph:
            obj.parent, obj.visible_diffuse, obj.visible_glossy = (
                morph,
                morph.visible_diffuse,
                morph.visible_glossy,
            )
        return obj


@contextmanager
def _swapping(objects: Sequence[Any], drafts: Sequence[Any]) -> Iterator[None]:
    """Give objects their drafts' meshes. If what follows fails, they get back their own, and their labels."""
    states = []
    for obj, draft in zip(objects, drafts, strict=False):
        modifiers = [each for each in obj.modifiers if each.type == "NODES" and each.node_group]
        inputs = [(each, name, get_input(each, name)) for each in modifiers for name in ("Table", "Texts")]
        states.append((obj, draft, record_of(obj).to_dict(), inputs))
        obj.data, draft.data = draft.data, obj.data
    try:
        yield
    except BaseException:
        for obj, draft, record, inputs in states:
            obj.data, draft.data, obj[PROPERTY] = draft.data, obj.data, record
            for each in inputs:
                with suppress(ReferenceError):
                    set_input(*each)
        raise


def _has_edited_motion(clips: Sequence[Object]) -> bool:
    if "motion" in record_of(clips[0]):
        return any(record_of(clip)["motion"] != motion_digest(clip) for clip in clips)
    return finish(fingerprinting(clips[0])) != report_of(clips[0]).verdict.fingerprint
