"""What a page says of its proof."""

from collections.abc import Sequence

from ..core.morph import Morph


def verdict(legs: Sequence[Morph]) -> tuple[str, str]:
    """One line and the small print, for legs whose stored keyframes have been certified."""
    details = [
        "The very coordinates in this page were checked with exact arithmetic, for every instant and not "
        "for samples. The proof is about the edges' center lines in space: seen from one side, an edge may "
        "pass in front of another."
    ]
    if any(leg.joints is not None for leg in legs):
        details.append("Siblings that share a bar may touch each other along it.")
    if any(leg.present is not None for leg in legs):
        details.append("An edge that comes or goes counts while it is there.")
    if any(leg.allow_crossings for leg in legs):
        line = "Certified: no edges touch between the drawings, which may cross themselves."
    else:
        line = "Certified: no two edges touch at any moment."
    return line, " ".join(details)
