"""Running the `treemorph` command inside the test's own process."""

import contextlib
import io
from typing import NamedTuple

from treemorph.cli.main import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def treemorph(*words):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(word) for word in words])
    return Outcome(status, out.getvalue(), err.getvalue())
