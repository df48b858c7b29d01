"""The org chart: cards joined by elbows, in as few columns as the frame needs.

A manager's reports stand in columns under one bar, in their order. A column holds one report with all that is
below it, or else several that hang from a spine as an indented list. Every subtree has a box of its own, so
only siblings' edges meet. Of some ways to stack, the plainest that gives large cards in the frame is taken.

Lengths are in card heights. "Across" and "along" are x and -y here, before the drawing is turned.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..drawing import Bends, Drawing, Style
from ..tree import Tree
from .cards import card_width
from .frame import Frame
from .sides import has_sides

# Between two cards side by side, between two in a list, and between a manager and the row under the bar.
COLUMN_GAP = 0.3
LIST_GAP = 0.22
BAR_GAP = 0.7
# How far a list's cards stand in from their manager's. The spine runs halfway.
INDENT = 0.5
# A manager moves over a column's top that is nearer than this, so that no elbow is a mere nick.
LEAST_JOG = 0.3
# A card that is this part of the frame's longer side is large enough, and no reason to stack.
AMPLE_CARD = 1 / 8
# The gaps grow by up to this factor in the direction in which the frame has room left.
MOST_STRETCH = 1.5
# The tried heights of a list grow by this factor.
HEIGHT_STEP = 1.15
# In large charts only every few heights are tried at first, and then those beside the best.
VERTICES_A_STRIDE, LONGEST_STRIDE = 600, 6
# From one version of a chart to the next, a list may outgrow its height by this factor before it is split.
OVERGROWTH = 1.4
NO_COLUMN = -1


class Stacking(NamedTuple):
    """What may hang in a list, and what such a chart is worth against a plain one with equal cards."""

    # The least depth of a manager who may hang in a list with the whole team.
    least_depth: float
    worth: float


# Peers in a row read best, then listed staff, then listed teams. The top rows are the last to give way.
IN_ROWS = Stacking(math.inf, 1.0)
STACKINGS = Stacking(math.inf, 0.95), Stacking(3, 0.86), Stacking(2, 0.78), Stacking(1, 0.6)


def orgchart(tree: Tree, frame: Frame) -> Drawing:
    """Draw each vertex as the center of a card, in the arrangement that fills the frame best."""
    return orgcharts([tree], [], frame)[0]


def orgcharts(
    trees: Sequence[Tree], earlier: Sequence[Sequence[int]], frame: Frame, *, first_decides: bool = False
) -> list[Drawing]:
    """Versions of one chart, with one card and one stacking. Reports stay in their columns while they can.

    `earlier` has for each tree but the first, and each of its vertices, the same vertex in the tree before,
    or -1 if it is new or has another manager. With `first_decides`, the first is drawn as it would be alone.
    """
    judged = trees[:1] if first_decides else trees
    width = max(map(card_width, judged))
    card = (1.0, width) if frame.is_sideways else (width, 1.0)
    ample = AMPLE_CARD * max(frame.aspect, 1.0) / width

    def charts(way: tuple[Stacking, int], count: int) -> Iterator[_Chart]:
        yield (chart := _Chart(trees[0], card, *way))
        for tree, vertices in zip(trees[1:count], earlier, strict=False):
            yield (chart := _Chart(tree, card, *way, chart.column_heads(vertices)))

    @cache
    def extent(way: tuple[Stacking, int]) -> list[float]:
        return list(np.max([chart.extent() for chart in charts(way, len(judged))], axis=0))

    def merit(way: tuple[Stacking, int]) -> tuple[float, float]:
        across, along = extent(way)
        scale = min(frame.aspect / across, 1 / along, ample)
        return scale * way[0].worth, -abs(math.log(across / along / frame.aspect))

    heights = _list_heights(max(judged, key=len))
    stride = min(1 + sum(map(len, judged)) // VERTICES_A_STRIDE, LONGEST_STRIDE)
    best = max([(IN_ROWS, 0), *((kind, rows) for rows in heights[::stride] for kind in STACKINGS)], key=merit)
    if best[1]:
        at = heights.index(best[1])
        best = max(((best[0], rows) for rows in heights[max(at - stride + 1, 0) : at + stride]), key=merit)
    across, along = extent(best)
    shortfall = frame.aspect * along / across
    stretch = np.clip([shortfall, 1 / shortfall], 1.0, MOST_STRETCH) * (1, -1)
    drawings = []
    for chart in charts(best, len(trees)):
        places, bends = chart.placed()
        in_order = [bends[child] for child in chart.tree.edges[:, 1].tolist()]
        points = np.array([point for way in in_order for point in way]).reshape(-1, 2)
        flat = Bends(points * stretch, [len(way) for way in in_order])
        drawings.append(Drawing.of(chart.tree, np.array(places) * stretch, flat, Style(card=(width, 1.0))))
    return drawings


def _list_heights(tree: Tree) -> list[int]:
    """The rows by which lists might end."""
    heights, rows = [], 3
    # Lists would lose the sides of a binary tree. Past this height one has the shape of no frame.
    while not has_sides(tree) and rows <= min(len(tree), 8 * math.sqrt(len(tree)) + int(tree.depths.max())):
        heights.append(rows)
        rows = math.ceil(rows * HEIGHT_STEP)
    return heights


class _Chart:
    """One arrangement, in which lists end by row number `rows`. Boxes are measured from the leaves up."""

    def __init__(
        self, tree: Tree, card: tuple[float, float], stacking: Stacking, rows: int, heads: Sequence[int] = ()
    ) -> None:
        """`heads` tells the columns of an earlier version, as `column_heads` gives them."""
        self.tree, self.stacking = tree, stacking
        self.across, self.along = card
        self._sizes, self._depths = tree.sizes.tolist(), tree.depths.tolist()
        # For each vertex: how many levels are below it, its columns, its box, and its center in that box.
        self._levels = [0] * len(tree)
        self._columns: list[list[list[int]]] = [[] for _ in tree.ids]
        self._widths, self._heights = [self.across] * len(tree), [self.along] * len(tree)
        self._centers = [self.across / 2] * len(tree)
        for vertex in tree.preorder[::-1].tolist():
            if children := tree.children[vertex]:
                self._levels[vertex] = 1 + max(self._levels[child] for child in children)
                left = rows - self._depths[vertex] - 1
                self._columns[vertex] = (
                    self._kept(children, left, heads) if heads else self._split(children, left)
                )
                self._measure(vertex)

    def extent(self) -> tuple[float, float]:
        return self._widths[self.tree.root], self._heights[self.tree.root]

    def column_heads(self, vertices: Sequence[int]) -> list[int]:
        """For each of `vertices`, the first in its column. That of -1 is `NO_COLUMN`."""
        heads = {child: column[0] for columns in self._columns for column in columns for child in column}
        return [heads.get(vertex, NO_COLUMN) for vertex in vertices]

    def placed(self) -> tuple[list[tuple[float, float]], list[list[tuple[float, float]]]]:
        """Each vertex's center, and the bends of the edge to it."""
        tree = self.tree
        places = [(self._centers[tree.root], 0.0)] * len(tree)
        lefts, is_listed = [0.0] * len(tree), [False] * len(tree)
        bends: list[list[tuple[float, float]]] = [[] for _ in tree.ids]
        for vertex in tree.preorder.tolist():
            (x, y), left = places[vertex], lefts[vertex]
            columns = [list(tree.children[vertex])] if is_listed[vertex] else self._columns[vertex]
            is_one_list = is_listed[vertex] or (len(columns) == 1 and len(columns[0]) > 1)
            # The way to a lone list's spine is hidden under the card.
            bar = y + (self.along / 4 if is_one_list else (self.along + BAR_GAP) / 2)
            for column in columns:
                in_list = is_one_list or len(column) > 1
                top = left + (INDENT / 2 if in_list else self._centers[column[0]])
                top = x if abs(top - x) < LEAST_JOG / 4 else top
                row = y + self.along + (LIST_GAP if is_one_list else BAR_GAP)
                for child in column:
                    is_listed[child], lefts[child] = in_list, left + INDENT * in_list
                    places[child] = (lefts[child] + self.across / 2 if in_list else top, row)
                    bends[child] = [(x, bar), (top, bar)] * (top != x) + [(top, row)] * in_list
                    row += self._sizes[child] * (self.along + LIST_GAP)
                left += 0.0 if is_one_list else self._column_width(column) + COLUMN_GAP
        return places, bends

    def _may_hang(self, child: int, rows: int) -> bool:
        is_low = self._sizes[child] == 1 or self._depths[child] >= self.stacking.least_depth
        return is_low and self._sizes[child] < rows

    def _kept(self, children: Sequence[int], rows: int, heads: Sequence[int]) -> list[list[int]]:
        """The columns that some siblings had before. Newcomers join a neighbor's, if it has room."""

        def height(column: list[int]) -> int:
            return sum(self._sizes[child] for child in column)

        runs = [(head, list(run)) for head, run in groupby(children, heads.__getitem__)]
        columns: list[list[int]] = []
        last = NO_COLUMN
        for (head, run), (following, _) in zip(runs, [*runs[1:], (NO_COLUMN, [])], strict=True):
            joined = columns[-1] + run if columns else []
            is_inside = last != NO_COLUMN and last == (following if head == NO_COLUMN else head)
            fits = 0 < height(joined) <= rows and all(self._may_hang(child, rows) for child in joined)
            if is_inside or (fits and NO_COLUMN in (head, last)):
                columns[-1], last = joined, max(head, last)
            else:
                columns += self._split(run, rows) if head == NO_COLUMN else [run]
                last = head
        parts = (
            [column] if height(column) <= OVERGROWTH * rows else self._split(column, rows)
            for column in columns
        )
        return [column for part in parts for column in part]

    def _split(self, children: Sequence[int], rows: int) -> list[list[int]]:
        """The columns of some siblings: runs of those that may be listed, cut into even lists."""
        columns = []
        for hangs, members in groupby(children, lambda child: self._may_hang(child, rows)):
            run = list(members)
            if not hangs:
                columns += [[child] for child in run]
                continue
            fewest = self._filled(run, rows)
            even = math.ceil(sum(self._sizes[child] for child in run) / len(fewest))
            tries = (self._filled(run, limit) for limit in (even, (even + rows) // 2) if len(fewest) > 1)
            columns += next((lists for lists in tries if len(lists) == len(fewest)), fewest)
        return columns

    def _filled(self, run: list[int], rows: int) -> list[list[int]]:
        lists: list[list[int]] = []
        free = 0
        for child in run:
            if self._sizes[child] > free:
                lists.append([])
                free = rows
            lists[-1].append(child)
            free -= self._sizes[child]
        return lists

    def _column_width(self, column: list[int]) -> float:
        if len(column) == 1:
            return self._widths[column[0]]
        return self.across + INDENT * (1 + max(self._levels[child] for child in column))

    def _measure(self, vertex: int) -> None:
        columns = self._columns[vertex]
        is_one_list = len(columns) == 1 and len(columns[0]) > 1
        left, tallest, tops = 0.0, 0.0, []
        for column in columns:
            if len(column) == 1:
                tops.append(left + self._centers[column[0]])
                tallest = max(tallest, self._heights[column[0]])
            else:
                tops.append(left + INDENT / 2)
                tallest = max(
                    tallest, sum(self._sizes[child] for child in column) * (self.along + LIST_GAP) - LIST_GAP
                )
            left += self._column_width(column) + COLUMN_GAP
        self._widths[vertex] = left - COLUMN_GAP
        self._heights[vertex] = self.along + (LIST_GAP if is_one_list else BAR_GAP) + tallest
        if not is_one_list:
            low, high = self.across / 2, self._widths[vertex] - self.across / 2
            middle = min(max((tops[0] + tops[-1]) / 2, low), high)
            near = (top for top in tops if abs(top - middle) < LEAST_JOG and low <= top <= high)
            self._centers[vertex] = next(near, middle)
