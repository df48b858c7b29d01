"""The real pairs of different trees in the outside data."""

import csv

import treemorph

from . import OUTSIDE_DATA

FOLDER = OUTSIDE_DATA / "changes"
INDEX = FOLDER / "INDEX.tsv"
ROWS = list(csv.DictReader(INDEX.read_text("utf-8").splitlines(), delimiter="\t")) if INDEX.exists() else []


def trees_of(row):
    return treemorph.read(FOLDER / row["before"]), treemorph.read(FOLDER / row["after"])
