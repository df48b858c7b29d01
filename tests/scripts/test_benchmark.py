"""The benchmark runs, at toy sizes, and its verdicts follow its measurements. No speed is tested here."""

import math
import sys
import time
from importlib.util import find_spec

import pytest

from support import PROJECT
from treemorph.core.errors import InputError
from treemorph.core.figures import Figures
from treemorph.core.formats import write_drawing

sys.path.append(str(PROJECT / "scripts"))
from benchmarks import core_jobs, figures
from benchmarks.__main__ import TIMED, report
from benchmarks.bench import Bench, Sizes
from benchmarks.isolation import Measurement, measure
from benchmarks.pairs import pairs_in, seeded_pair
from benchmarks.parts.planning import plan_rows

TOY = Sizes(
    small=20, medium=30, large=40, huge=50, star_leaves=8, newick=30, dot=30, file_kinds=2, picture=(16, 9)
)
PEERS = {
    "certify": ["ipctk"],
    "read": ["dendropy", "pydot"],
    "paint": ["skia", "av"],
    "bake": ["bpy"],
    "play": ["bpy"],
    "render": ["bpy"],
    "slices": ["bpy"],
}


@pytest.fixture
def bench(tmp_path):
    pairs = [seeded_pair("recursive-reordered", size) for size in (TOY.small, TOY.large)]
    return Bench(pairs=pairs, scratch=tmp_path, runs=1, limit=120, sizes=TOY)


@pytest.mark.parametrize("part", TIMED)
def test_each_part_measures_something(bench, part):
    if not all(map(find_spec, PEERS.get(part, []))):
        pytest.skip("its peer is not installed")
    found = list(TIMED[part](bench))
    assert found
    for row in found:
        assert row.ours.seconds > 0 and row.ours.megabytes > 1, row
        assert "–" not in row.result, row


@pytest.mark.parametrize(
    ("small", "large", "verdicts"),
    [
        (Measurement(1, 50), Measurement(14, 100), [True, True]),
        (Measurement(1, 50), Measurement(16, 100), [True, False]),
        (Measurement(3, 50), Measurement(31, 100), [False, False]),
        (Measurement(1, 50), Measurement(10, 1001), [True, False]),
        (Measurement(failure="stopped"), Measurement(10, 100), [False, False]),
    ],
)
def test_the_verdict_follows_the_measurements(bench, monkeypatch, small, large, verdicts):
    morph = core_jobs.plan(bench.pairs[0].ends())()
    planned = dict(zip(bench.pairs, (small, large), strict=True))
    monkeypatch.setattr(bench, "plan", lambda pair: planned[pair]._replace(value=morph))
    assert [row.met for row in plan_rows(bench)] == verdicts


def test_a_job_is_stopped_at_the_limit():
    assert str(measure(time.sleep, 60, runs=1, limit=1)) == "not done after 1 s"


def test_a_failed_job_tells_why(tmp_path):
    failed = measure(core_jobs.read, tmp_path / "absent.nwk", runs=1, limit=60)
    assert "absent.nwk" in str(failed) and math.isnan(failed.seconds)


@pytest.mark.parametrize(
    ("clearances", "met"), [((0.3, 0.6, 0.7), True), ((0.2, 0.6, 0.7), False), ((0.3, 0.4, 0.7), False)]
)
def test_the_worst_and_the_median_figure_both_count(bench, clearances, met):
    results = [
        figures.Result(
            bench.pairs[0], 1.0, dict.fromkeys(figures.METHODS, Figures(4, 1.1, clearance, 2, 0.1))
        )
        for clearance in clearances
    ]
    assert next(figures.summarize(results))[1] == met


def test_the_figures_of_a_folder_of_pairs(bench, tmp_path, capsys):
    with pytest.raises(InputError, match=r"NAME\.source\.json"):
        pairs_in(tmp_path)
    for name, end in zip(("source", "target"), seeded_pair("phylogeny-mirrored", 21).ends(), strict=True):
        write_drawing(end, tmp_path / "mine" / f"flip.{name}.json")
    bench.pairs = pairs_in(tmp_path)
    report(bench, ["figures"])
    printed = capsys.readouterr().out
    assert "| mine | flip, 21 vertices |" in printed
    for summary in ("compact | 1 of 1", "trade-off | 1 of 1", "plain | 0 of 1"):
        assert f"| mine | {summary} |" in printed
