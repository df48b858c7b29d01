"""From a morph to a Blender scene, and from there to files. The panel and the command line both come here."""

from ..settings import EXPORT_SUFFIXES
from .building import building
from .checking import checking, comparing_with_verdict
from .export import export
from .look import look_of, set_look
from .quality import set_quality
from .record import Report, Verdict, report_of
from .staging import has_stage, set_stage
from .tags import is_ours, morph_of, morphs_in, own_collection

__all__ = [
    "EXPORT_SUFFIXES",
    "Report",
    "Verdict",
    "building",
    "checking",
    "comparing_with_verdict",
    "export",
    "has_stage",
    "is_ours",
    "look_of",
    "morph_of",
    "morphs_in",
    "own_collection",
    "report_of",
    "set_look",
    "set_quality",
    "set_stage",
]
