"""From a morph to a Blender scene, and from there to files. The panel and the command line both come here."""

from ..settings import EXPORT_SUFFIXES
from .blender.tags import is_ours, morph_of, morphs_in, own_collection, with_role
from .building import building
from .look.dressing import set_look
from .look.sliders import look_of
from .morph.record import Report, Verdict, report_of
from .output.export import export
from .output.frames import Renderer, StageRenderer
from .output.gif import writing_gif
from .output.quality import set_quality
from .output.saving import save_blend, show_through_camera
from .output.video import picture_size, write_video
from .proof.checking import checking
from .stage.camera import sees_ends
from .stage.parts import has_stage
from .stage.staging import set_stage, suit_ink

__all__ = [
    "EXPORT_SUFFIXES",
    "Renderer",
    "Report",
    "StageRenderer",
    "Verdict",
    "building",
    "checking",
    "export",
    "has_stage",
    "is_ours",
    "look_of",
    "morph_of",
    "morphs_in",
    "own_collection",
    "picture_size",
    "report_of",
    "save_blend",
    "sees_ends",
    "set_look",
    "set_quality",
    "set_stage",
    "show_through_camera",
    "suit_ink",
    "with_role",
    "write_video",
    "writing_gif",
]
