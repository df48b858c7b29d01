import pandas as pd
import pytest

from treemorph.core.errors import InputError
from treemorph.core.formats import join_data, read

TREE = read("(Red_fox[&age=1],Wolf[&age=2],Cat);")
TABLE = pd.DataFrame(
    {"age": [5, None, 7], "Species": ["red fox", "Wolf", "Lynx"], "diet": ["all", "meat", "meat"]}
)


@pytest.mark.parametrize(
    "write",
    [
        lambda path: TABLE,
        lambda path: TABLE.set_index("Species"),
        lambda path: TABLE.to_csv(path) or path,
        lambda path: TABLE.to_csv(path, sep=";", decimal=",", index=False, encoding="utf-16") or path,
        lambda path: TABLE.to_json(path, orient="records") or path,
        lambda path: TABLE.to_excel(path, index=False) or path,
    ],
)
def test_rows_find_their_vertices_by_name(write, tmp_path):
    (tree,), note = join_data([TREE], write(tmp_path / "table.xlsx"))
    assert tree.data == {"age": (5, 2, None, None), "diet": ("all", "meat", None, None)}
    assert "2 of 3 rows" in note and "'Species'" in note and "'Lynx'" in note
    assert list(TREE.data) == ["age"]


def test_a_row_counts_if_any_tree_has_it():
    trees, note = join_data([TREE, read("(Lynx,Cat);")], TABLE)
    assert "3 of 3" in note and trees[1].data["diet"][0] == "meat"


def test_labels_serve_where_ids_do_not_and_repeats_are_told():
    (tree,), note = join_data(
        [read("id,name,parent\n1,a,\n2,b,1\n")], [{"who": "b", "n": 7}, {"who": "b", "n": 8}]
    )
    assert tree.data["n"] == (None, 7) and "repeat" in note


def test_counts_are_not_taken_for_ids():
    table = pd.DataFrame({"name": ["a", "b"], "count": [2, 1], "more": [3, 2]})
    (tree,), _ = join_data(
        [read("id,name,parent\n1,a,\n2,b,1\n3,c,1\n")],
        pd.concat([table, pd.DataFrame([{"name": "z", "count": 3, "more": 1}])]),
    )
    assert tree.data["count"] == (2, 1, None)


def test_ncbi_names(tmp_path):
    (tmp_path / "names.dmp").write_text(
        "1\t|\tall\t|\t\t|\tsynonym\t|\n1\t|\troot\t|\t\t|\tscientific name\t|\n"
    )
    assert join_data([read("1\t|\t1\t|\tno rank\t|\n")], tmp_path / "names.dmp")[0][0].data["name"] == (
        "root",
    )


def test_a_table_that_names_no_vertex_shows_both_sides(tmp_path):
    (tmp_path / "t.csv").write_text("tip,n\nOwl,1\n")
    with pytest.raises(InputError, match=r"t\.csv: No row.*'Owl'.*'Red_fox'"):
        join_data([TREE], tmp_path / "t.csv")
