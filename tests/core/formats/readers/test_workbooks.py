import datetime
import io
import zipfile

import pytest
import xlsxwriter

from support.reading import outline, refusal, tree_of
from treemorph.core.formats import limits, read_trees

STAFF = [("ID", "Name", "Manager ID", "Since"), (1, "Ada", None, datetime.date(2020, 1, 2)), (2, "Bo", 1)]
OTHER = [("Name", "Boss"), ("Cy",), ("Di", "Cy")]
NOTES = [("How to fill this in",), ("Give each post a row, and save the file.",)]


def workbook(corner=(0, 0), **sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows, corner[0]):
                sheet.write_row(number, corner[1], row)
            if name == "Hidden":
                sheet.hide()
    return data.getvalue()


def with_part(data, name, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return result.getvalue()


def test_a_table_anywhere_under_a_title():
    tree = tree_of(workbook((3, 2), Staff=[("Our people",), (), *STAFF]))
    assert (outline(tree), tree.ids, tree.data["Since"]) == ("Ada(Bo)", ("1", "2"), ("2020-01-02", None))


def test_the_sheet_with_a_tree_is_found():
    tree = tree_of(workbook(Notes=NOTES, Hidden=OTHER, Staff=STAFF))
    assert (outline(tree), tree.notes) == ("Ada(Bo)", ())


def test_a_sheet_can_be_chosen():
    data = workbook(Before=STAFF, After=OTHER)
    assert "'Before' was read. See --sheet" in tree_of(data).notes[0]
    assert {
        outline(tree_of(data, **choice)) for choice in ({"sheet": "after"}, {"sheet": 2}, {"tree": "After"})
    } == {"Cy(Di)"}
    assert [name for name, _ in read_trees(data)] == ["Before", "After"]
    assert "'Before' and 'After'" in refusal(data, sheet="Later")


def test_a_fault_names_its_sheet_and_row():
    message = refusal(workbook(Notes=NOTES, Staff=[*STAFF, (None, "Cy", 1)]))
    assert "Row 4" in message and "'Staff'" in message


def test_an_outline_in_one_column_or_in_several():
    assert outline(tree_of(workbook(A=[("a",), (None, "b"), (None, None, "d"), (None, "c")]))) == "a(b(d),c)"
    assert outline(tree_of(workbook(A=[("a",), ("  b",), ("    d",), ("  c",)]))) == "a(b(d),c)"


def test_excels_own_indents_make_an_outline():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Account", "Amount"])
        for row, (name, indent) in enumerate(zip("abdc", (0, 1, 2, 1), strict=True), 1):
            sheet.write_row(row, 0, [name, 10 * row], book.add_format({"indent": indent}))
    tree = tree_of(data.getvalue())
    assert (outline(tree), tree.data) == ("a(b(d),c)", {"Amount": (10, 20, 30, 40)})


def test_a_wrongly_stated_size_cuts_nothing_off():
    data = with_part(
        workbook(A=STAFF), "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"A1:D3", b"A1:A1")
    )
    assert outline(tree_of(data)) == "Ada(Bo)"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (workbook(A=[]), "empty"),
        (workbook(A=NOTES, B=NOTES), "none of its sheets"),
        (workbook(A=STAFF)[:-200], "damaged"),
        (with_part(workbook(A=STAFF), "xl/worksheets/sheet1.xml", lambda xml: xml[:-99]), "damaged"),
        (
            with_part(
                workbook(A=STAFF), "xl/sharedStrings.xml", lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml
            ),
            "entities",
        ),
    ],
    ids=range(5),
)
def test_faults(data, cause):
    assert cause in refusal(data, "t.xlsx")


def test_the_limit_on_size_holds_before_unpacking(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    assert "limit of 1 MB" in refusal(
        with_part(workbook(A=STAFF), "xl/styles.xml", lambda xml: xml + b" " * 2**21)
    )
