# ruff: noqa: E501 (a sample file to a line)
import os
import subprocess

import pytest

from support.reading import outline, tree_of
from treemorph.core.errors import InputError
from treemorph.core.formats import limits, read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (".\n./a\n./a/b.txt\n./c\n", ".(a(b.txt),c)"),
        ("./a b/c d.txt\n./a b/e, f.txt\n", ".(a b(c d.txt,e, f.txt))"),
        ("a/\na/b/\na/b/c\n", "a(b(c))"),
        ("LICENSE\nMakefile\nbin/run\n", "(LICENSE,Makefile,bin(run))"),
        ("README\nsrc/a.c\nsrc/b.c\n", "(README,src(a.c,b.c))"),
        (".gitignore\n.github/ci.yml\nsetup.py\n", "(.gitignore,.github(ci.yml),setup.py)"),
        ('a.txt\n"d/caf\\303\\251 \\"x\\".txt"\n', '(a.txt,d(café "x".txt))'),
        ("a.txt\0d/b.txt\0d/c.txt\0", "(a.txt,d(b.txt,c.txt))"),
        ("app/[id]/page.js\napp/(shop)/page.js\n", "app([id](page.js),(shop)(page.js))"),
        ("{{name}}/a.py\n{{name}}/b.py\n", "{{name}}(a.py,b.py)"),
        ("Music/AC - DC/01 - Song.mp3\nMusic/AC - DC/02 - It is the end.mp3\n", "Music(AC - DC(01 - Song.mp3,02 - It is the end.mp3))"),
        ("logs/2024-01-02 10:00:01.log\nlogs/2024-01-03 10:00:01.log\n", "logs(2024-01-02 10:00:01.log,2024-01-03 10:00:01.log)"),
        ("d/year=2020/a.csv\nd/year=2021/a.csv\n", "d(year=2020(a.csv),year=2021(a.csv))"),
        ("\\\\host\\share\\a.txt\n\\\\host\\share\\b.txt\n", "host(share(a.txt,b.txt))"),
        ("4.0K\t./a/b c\n8.0K\t./a\n12K\t.\n", ".(a(b c))"),
        ("Part 1/Act 1\nPart 1/Act 2/Scene 3\n", "Part 1(Act 1,Act 2(Scene 3))"),
        ("01 Intro/a.mp4\n01 Intro/b.mp4\n02 End/c.mp4\n", "(01 Intro(a.mp4,b.mp4),02 End(c.mp4))"),
        ("12 a/b\n7 a/c\n", "a(b,c)"),
        (".:\na.txt\nd\n\n./d:\nb.txt\n", ".(a.txt,d(b.txt))"),
        ("a\na/b.txt\n\n1 directory, 1 file\n", "a(b.txt)"),
        ("path\na/b.txt\na/c.txt\n", "a(b.txt,c.txt)"),
    ],
)  # fmt: skip
def test_lists_of_paths(text, expected):
    assert outline(tree_of(text)) == expected


def test_the_files_at_the_top_may_outnumber_any_sample():
    tree = tree_of("".join(f"page{number}.html\n" for number in range(300)) + "zoo/a.png\n")
    assert (len(tree), tree.depths.max()) == (303, 2)


@pytest.fixture
def folder(tmp_path):
    for name in ("src/b.py", "src/a.py", "README", ".git/HEAD", ".hidden"):
        (tmp_path / "v1" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "v1" / name).write_text("abc")
    (tmp_path / "v1/src/up").symlink_to("..")
    (tmp_path / "v1/gone").symlink_to("nowhere")
    return tmp_path / "v1"


def test_a_folder_without_git_and_without_following_links(folder):
    tree = read(folder)
    assert outline(tree) == "v1(.hidden,README,gone,src(a.py,b.py,up))"
    assert tree.ids[-2:] == ("src/b.py", "src/up") and tree.anonymous == {tree.root}
    assert [tree.data[name][-2] for name in ("kind", "size", "extension")] == ["file", 3, ".py"]


def test_a_folder_is_the_tree_that_find_lists(folder):
    listed = subprocess.run(
        ["find", "v1", "-name", ".git", "-prune", "-o", "-print"], cwd=folder.parent, capture_output=True
    )
    assert sorted(tree_of(listed.stdout).labels) == sorted(read(folder).labels)


def test_a_name_that_is_no_unicode_and_a_pipe_do_no_harm(folder):
    os.mkfifo(os.fsencode(folder) + b"/\xff")
    assert "\ufffd" in read(folder).labels


def test_a_folder_has_the_limit_on_vertices(folder, monkeypatch):
    monkeypatch.setattr(limits, "MOST_VERTICES", 7)
    with pytest.raises(InputError, match="limit of 7 vertices"):
        read(folder)
