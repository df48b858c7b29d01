"""Markers that are bound to cameras, which override the scene's own camera."""

from bpy.types import Scene

from .parts import part

OURS, HANDING_BACK = "TreeMorph Camera", "After TreeMorph"


def win_over_markers(scene: Scene, first: int, last: int) -> list[str]:
    """Make the stage's camera show these frames, by markers of our own. Gives what to tell the user.

    The user's markers keep their cameras, and take over again after the last frame.
    """
    camera, markers = part(scene, "camera"), scene.timeline_markers
    for marker in list(markers):
        if marker.name == HANDING_BACK or (marker.name == OURS and marker.camera in (camera, None)):
            markers.remove(marker)
    cuts = sorted((marker for marker in markers if marker.camera), key=lambda marker: marker.frame)
    if all(cut.camera == camera for cut in cuts):
        return []
    showing = [cuts[0], *(cut for cut in cuts if cut.frame <= last + 1)][-1]
    if showing.frame != last + 1:
        markers.new(HANDING_BACK, frame=last + 1).camera = showing.camera
    name = next(cut.name for cut in cuts if cut.camera != camera)
    within = [cut for cut in cuts if first <= cut.frame <= last]
    for frame in sorted({first, *(cut.frame for cut in within)}):
        markers.new(OURS, frame=frame).camera = camera
    # Of two markers on one frame the older wins, so the user's is made anew.
    for cut in within:
        title, frame, bound, is_selected = cut.name, cut.frame, cut.camera, cut.select
        markers.remove(cut)
        again = markers.new(title, frame=frame)
        again.camera, again.select = bound, is_selected
    return [
        f"The marker {name!r} switches cameras. Delete the markers {OURS!r} to let it do so in the morph."
    ]
