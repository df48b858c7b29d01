"""Runs the manual, each page from top to bottom in a folder that holds only the examples.

In `sh` blocks, each `treemorph` line must exit 0, or as a closing `# exit N` says; `render` lines are only
parsed. The `python` blocks of a page share one namespace. `<!-- not run -->` before a block skips it.
"""

import doctest
import re
import shlex
import shutil

import pytest

from support import PROJECT
from support.command import treemorph
from treemorph.cli.main import command_parser
from treemorph.cli.options import input_paths

PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md")), PROJECT / "examples/README.md"]
BLOCK = re.compile(r"(<!-- not run -->\s*)?^( *)```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(PROJECT).as_posix())


def run_command(line):
    words = shlex.split(line, comments=True)[1:]
    if words[0] == "render" and "--help" not in words:
        inputs = input_paths(command_parser("render").parse_intermixed_args(words[1:]))
        assert all(path.exists() for path in inputs), line
        return
    expected = re.search(r"# exit (\d+)", line)
    outcome = treemorph(*words)
    assert outcome.status == (int(expected[1]) if expected else 0), f"{line}\n{outcome.err}"


def run_page(text, name):
    namespace = {}
    for skipped, indent, language, block in BLOCK.findall(text):
        code = re.sub(f"(?m)^{indent}", "", block)
        if language == "sh" and not skipped:
            for line in re.findall(r"(?m)^treemorph .*", code.replace("\\\n", " ")):
                run_command(line)
        elif language == "python" and not skipped and ">>>" in code:
            examples = doctest.DocTestParser().get_doctest(code, namespace, name, name, 0)
            assert not doctest.DocTestRunner().run(examples, clear_globs=False).failed, code
            namespace = examples.globs
        elif language == "python" and not skipped:
            exec(compile(code, name, "exec"), namespace)


@every_page
def test_commands_and_snippets_run(page, tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    run_page(page.read_text(encoding="utf-8"), page.name)


@pytest.mark.parametrize(
    "block", ["sh\ntreemorph info absent.nwk", "sh\ntreemorph render absent.nwk -o a.mp4", "python\n>>> 1\n2"]
)
def test_a_wrong_page_fails(block):
    with pytest.raises(AssertionError):
        run_page(f"```{block}\n```\n", "page.md")
    run_page(f"<!-- not run -->\n```{block}\n```\n", "page.md")


@every_page
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_example_morphs(tmp_path, monkeypatch):
    text = (PROJECT / "examples/README.md").read_text(encoding="utf-8")
    assert all(f"examples/{path.name}" in text for path in PROJECT.glob("examples/*") if path.suffix != ".md")
    monkeypatch.chdir(PROJECT)
    for line in re.findall(r"(?m)^treemorph render (.*?) -o", text):
        outcome = treemorph("render", *line.split(), "--frames", "1", "-o", tmp_path / "morph.html")
        assert outcome.status == 0, outcome.err
