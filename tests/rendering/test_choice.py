"""Which back end does a job, what the command chooses for the user, and the Python call."""

import csv
from importlib.util import find_spec

import pytest
from PIL import Image

import treemorph
from support import PROJECT
from support.command import treemorph as command
from support.films import example, film_of
from support.scenes import hop
from treemorph.core.pipeline import MorphOptions, file_stops, morphing
from treemorph.core.work import finish
from treemorph.rendering import backends
from treemorph.rendering.job import Job
from treemorph.rendering.options import RenderOptions

needs_paint = pytest.mark.skipif(not find_spec("skia"), reason="needs the extra paint")
TREE = PROJECT / "examples" / "phylogeny.nwk"


def choice(name, **options):
    return backends._choice(Job.of(name, RenderOptions(**options)))


@needs_paint
@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("a.mp4", {}, "paint"),
        ("frames/", {"transparent": True}, "paint"),
        ("a.html", {}, "page"),
        ("a.mp4", {"quality": "standard"}, "blender"),
        ("a.gif", {"engine": "eevee"}, "blender"),
        ("a.png", {"blender": "blender"}, "blender"),
        ("a.mp4", {"template": __file__}, "blender"),
        ("a.glb", {}, "blender"),
    ],
)
def test_the_back_end_follows_the_output_and_the_options(name, options, expected):
    assert choice(name, **options) == (expected, [])


def test_without_the_extra_blender_renders_with_a_note(monkeypatch):
    monkeypatch.setitem(backends.BACK_ENDS, "paint", backends.BACK_ENDS["paint"]._replace(needs=("absent",)))
    name, notes = choice("a.mp4")
    assert name == "blender" and "[paint]" in notes[0]
    with pytest.raises(treemorph.InputError, match="not installed"):
        choice("a.mp4", engine="paint")


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("a.blend", {"engine": "paint"}, "only Blender"),
        ("a.html", {"quality": "final"}, "--quality is for Blender"),
        ("a.avi", {}, "must end in"),
        ("a.mp4", {"sice": "1x1"}, "no option 'sice'"),
        ("a.mp4", {"size": (0, 5)}, "--size"),
        ("a.mp4", {"theme": "pink"}, "light, dark"),
        ("a.mp4", {"seconds": 1, "hold": 1}, "no time to move"),
    ],
)
def test_a_bad_job_is_refused_before_anything_is_written(tmp_path, name, options, words):
    with pytest.raises(treemorph.InputError, match=words):
        treemorph.render(hop(), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_only_a_morph_that_does_not_cross_is_rendered(tmp_path):
    with pytest.raises(treemorph.InputError, match="Crossing in step 2"):
        treemorph.render(hop(0.0), tmp_path / "a.blend")
    with pytest.raises(treemorph.InputError, match="Only a Morph"):
        treemorph.render(treemorph.read(TREE), tmp_path / "a.html")


@needs_paint
def test_python_writes_what_the_command_does(tmp_path):
    treemorph.write(example(), tmp_path / "morph.json")
    notes = treemorph.render(
        example(), tmp_path / "call/#.png", size=(160, 90), frames=(70, 70), theme="dark"
    )
    flags = "--size", "160x90", "--frames", "70", "--theme", "dark"
    assert command("render", tmp_path / "morph.json", *flags, "-o", tmp_path / "command/#.png").status == 0
    first, second = (Image.open(tmp_path / name / "70.png") for name in ("call", "command"))
    assert first.size == (160, 90) and first.tobytes() == second.tobytes() and notes == ()


@needs_paint
@pytest.mark.parametrize(
    ("flags", "is_smooth"), [((), True), (("--no-smooth",), False), (("--easing", "ends"), False)]
)
def test_pictures_are_smooth_unless_told_otherwise(tmp_path, flags, is_smooth):
    outcome = command("render", TREE, *flags, "--size", "32x18", "--frames", "144:", "-o", tmp_path / "#.png")
    steps = int(outcome.out.split("steps")[1].split()[0])
    assert (steps > 10) == is_smooth and "frames 144 to 144" in outcome.out


@pytest.mark.parametrize(("seconds", "fps"), [(6, 24), (6, 30), (1, 8), (2.5, 12.5)])
def test_a_smooth_morph_takes_just_the_frames_asked_for(seconds, fps):
    timing, _ = Job.of("a.mp4", RenderOptions(seconds=seconds, fps=fps)).timing(example())
    assert len(film_of(example(), timing, labels="none").frames) == round(seconds * fps)


@needs_paint
def test_a_table_colors_a_film_from_a_file_or_from_memory(tmp_path):
    def picture(name, **options):
        notes = treemorph.render(example(), tmp_path / f"{name}#.png", size=(160, 90), frames=1, **options)
        return Image.open(tmp_path / f"{name}1.png").tobytes(), notes

    table = PROJECT / "examples" / "animals.csv"
    from_file, notes = picture("file", data=table, color_by="diet")
    assert "26 of 26 rows matched" in notes[0] and from_file != picture("plain")[0]
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert picture("memory", data=rows, color_by="diet")[0] == from_file
    changed = [row | {"diet": "fish"} if row["name"] == "Koala" else row for row in rows]
    assert picture("memory", data=changed, color_by="diet")[0] != from_file


@pytest.mark.parametrize(
    ("names", "layout"),
    [
        (("studio-2025.csv", "studio-2026.csv"), "orgchart"),
        (("phylogeny-anatomy.nwk", "phylogeny.nwk"), "rectangular"),
    ],
)
def test_a_change_is_shown_as_its_field_draws_it(names, layout):
    stops = file_stops([PROJECT / "examples" / name for name in names], [{}, {}])
    for customary, expected in ((True, layout), (False, "layered")):
        morph = finish(morphing(stops, MorphOptions(customary=customary)))
        assert morph.source.drawing.style.layout == morph.target.drawing.style.layout == expected
