"""A row of the speed table: what is measured, beside what, and whether it meets its target."""

from typing import NamedTuple

from .isolation import Measurement
from .markdown import verdict

COLUMNS = ("Work", "TreeMorph", "Beside", "Result", "Target", "Verdict")


class Row(NamedTuple):
    work: str
    ours: Measurement
    target: str
    met: bool = False
    result: str = ""
    beside: str = ""

    def cells(self) -> list[str]:
        judged = verdict(self.met) if self.target else ""
        return [self.work, str(self.ours), self.beside, self.result, self.target, judged]
