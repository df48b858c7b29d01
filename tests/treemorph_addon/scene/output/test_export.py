import bpy  # noqa: F401
import numpy as np
import pytest

from support.scenes import build, distances_to_edges, hop, import_file, inventory, planned, played, surface
from treemorph.core.errors import InputError
from treemorph.core.film.settings import Timing
from treemorph.treemorph_addon.scene import EXPORT_SUFFIXES, export, report_of
from treemorph.treemorph_addon.scene.output import solid


@pytest.mark.parametrize("suffix", EXPORT_SUFFIXES)
def test_an_export_imports_again_solid_and_on_the_same_paths(suffix, tmp_path):
    morph = planned(12)
    obj = build(morph, timing=Timing(length=24, hold=2, easing="ends"))
    radius = report_of(obj).branch_width / 2
    truth = {frame: played(obj, frame) for frame in (29, 1, 4, 9, 14, 20, 25)}
    before = inventory()
    path = tmp_path / f"a b#{suffix}"
    export(obj, path)
    assert inventory() == before and list(tmp_path.iterdir()) == [path]

    (imported,) = import_file(path)
    assert len(imported.data.polygons) > 500 and len(imported.data.color_attributes)
    for frame, positions in truth.items():
        points = surface(imported, frame)
        distances = distances_to_edges(points, positions, morph.edges).min(axis=1)
        assert distances.max() < 2.01 * radius
        # The balls sit on the vertices, and the tubes have not pinched.
        from_vertices = np.linalg.norm(points[:, None] - positions, axis=2).min(axis=0)
        assert (from_vertices > 0.9 * radius).all() and (from_vertices < 1.01 * radius).all()


def test_an_export_that_is_refused_leaves_nothing(tmp_path, monkeypatch):
    obj = build(hop())
    before = inventory()
    with pytest.raises(InputError, match="must end in one of"):
        export(obj, tmp_path / "a.obj")
    monkeypatch.setattr(solid, "MOST_BYTES", 1000)
    with pytest.raises(InputError, match=r"shapes of .* vertices"):
        export(obj, tmp_path / "a.glb")
    assert inventory() == before and not list(tmp_path.iterdir())
