"""The measured work that must not import TreeMorph: the peers, and the command's start."""

import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

from .isolation import Run

HELP = ("-m", "treemorph", "--help")


def judge_with_ipctk(edges: Any, keyframes: Any) -> Run:
    """Gives the number of steps that it could not pass."""
    import ipctk
    import numpy as np

    ipctk.set_num_threads(1)
    frames = [np.asfortranarray(keyframe, dtype=float) for keyframe in keyframes]
    mesh = ipctk.CollisionMesh(frames[0], np.asfortranarray(edges, dtype=np.int32))
    return lambda: sum(not ipctk.is_step_collision_free(mesh, *step) for step in pairwise(frames))


def read_with_dendropy(path: Path) -> Run:
    """Gives the number of edges."""
    import dendropy

    return lambda: len(dendropy.Tree.get(path=str(path), schema="newick").nodes()) - 1


def read_with_pydot(path: Path) -> Run:
    """Gives the number of edges."""
    import pydot

    return lambda: len(pydot.graph_from_dot_file(path, encoding="utf-8")[0].get_edges())


def run_command(command: list[Any]) -> Run:
    return lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL).returncode


def show_help() -> Run:
    return lambda: subprocess.run([sys.executable, *HELP], check=True, capture_output=True).returncode


def imported_by_help() -> set[str]:
    command = [sys.executable, "-X", "importtime", *HELP]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stderr.splitlines()
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}
