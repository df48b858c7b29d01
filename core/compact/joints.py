"""What joints allow a lift to do.

A subtree's stretch of a shared bar may pass through its siblings' poles. And those poles may lie on one
line, a *mast* that stands straight up on the parent. The subtrees then get round one pole, not a fan of them.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Indices
from ..certify import NO_JOINT
from ..tree import Tree
from .problem import Problem

# An edge goes straight on if the tangent of its turn is under this.
STRAIGHT = 1e-6


class JointRuns(NamedTuple):
    """The joints of a rooted tree. Each array has an entry for each vertex."""

    # How many edges in a row are in the parent's joint, from the one that leads to the vertex.
    lengths: Indices
    # Whether the edge to the vertex is in such a run, and not its first.
    is_level: Flags
    # Whether the vertex tops a pole that is part of a mast. It can slide along its edge to the parent without
    # changing the view from above, in both drawings.
    on_mast: Flags


def joints_in(problem: Problem, tree: Tree) -> JointRuns:
    """The runs in the problem's tree, as `tree` roots it."""
    runs = JointRuns(np.zeros(len(tree), dtype=np.intp), *np.zeros((2, len(tree)), dtype=bool))
    if problem.joints is None:
        return runs
    first, second = problem.tree.edges.T
    joint_above = np.full(len(tree), NO_JOINT)
    joint_above[np.where(tree.parents[second] == first, second, first)] = problem.joints
    joints = joint_above.tolist()
    for top in np.flatnonzero((joint_above == tree.parents) & (joint_above != NO_JOINT)).tolist():
        run = [top]
        while len(below := tree.children[run[-1]]) == 1 and joints[below[0]] == joints[top]:
            run.append(below[0])
        runs.lengths[top] = len(run)
        runs.is_level[run[1:]] = True

    tops = np.flatnonzero(runs.lengths > 1)
    followers = [tree.children[top][0] for top in tops.tolist()]
    runs.on_mast[tops] = True
    for drawing in (problem.source, problem.target):
        points = drawing[0] + 1j * drawing[1]
        turns = (points[followers] - points[tops]) * (points[tops] - points[tree.parents[tops]]).conj()
        runs.on_mast[tops] &= np.abs(turns.imag) < STRAIGHT * turns.real
    return runs
