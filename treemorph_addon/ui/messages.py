"""Telling the user, in the panel's own words."""

import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, Literal

from ...core.errors import InputError

Outcome = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]

# `core` names the command's flags. These are the controls that do the same.
CONTROLS = {
    "--algorithm": "Algorithm",
    "--allow-crossings": "Allow Crossings",
    "--bends": "the import option Bends",
    "--columns": "the import option Columns",
    "--encoding": "the import option Encoding",
    "--forest": "the import option Forest",
    "--format": "the import option Format",
    "--from": "Lay Out",
    "--no-fit": "Turning off Fit Targets",
    "--path-separator": "the import option Path Separator",
    "--root": "Set Root",
    "--sheet": "the import option Sheet",
    "--stretch": "Stretch",
    "--to": "Lay Out",
    "--tree": "the import option Tree",
    "--y-axis": "the import option Y Axis",
}
CHOICES = "compact|paths|edges|tradeoff|least|paper|join|largest|up|down"
# Quoted text is the user's own, and is matched only to be passed over.
FLAG = re.compile(
    rf"""(?<![\w'"])(?P<quote>['"]).*?(?P=quote)(?!\w)"""
    rf"|(?P<owner>\bits )?(?<![^\s(])(?P<flag>--[a-z-]+[a-z])(?: [A-Z]{{3,}}\b| (?P<choice>{CHOICES})\b)?"
)
# A popup breaks no lines by itself. Each sentence gets one, and so does each of two long-named edges.
LINE_BREAK = re.compile(r"(?<=[\w')]\.) (?=[A-Z][a-z]+ |\d+ edges)|(?<='\)) (?=touches edge )")


def reworded(message: str) -> str:
    """Name controls where `message` names flags.

    >>> reworded("Join '--tree' to it with --forest join, or pick another with --tree NUMBER.")
    "Join '--tree' to it with the import option Forest: Join, or pick another with the import option Tree."
    """
    return FLAG.sub(_control, message)


def tell(operator: Any, summary: str, notes: Iterable[str] = ()) -> None:
    """Report what was done. The status bar shows only the last report, so the notes follow in the same."""
    told = [reworded(note) for note in notes]
    operator.report({"WARNING" if told else "INFO"}, " ".join([summary, *told]))


def refusing_bad_input(method: Callable[..., Outcome]) -> Any:
    """Make an `InputError` in an operator's `execute` a report, which is a RuntimeError to a script."""

    @wraps(method)
    def execute(operator: Any, context: Any) -> Outcome:
        try:
            return method(operator, context)
        except InputError as error:
            return refuse(operator, error)

    return execute


def refuse(operator: Any, error: InputError) -> Outcome:
    complain(operator, str(error))
    return {"CANCELLED"}


def complain(operator: Any, message: str) -> None:
    """Report an error."""
    operator.report({"ERROR"}, LINE_BREAK.sub("\n", reworded(message)))


def _control(found: re.Match[str]) -> str:
    if found["flag"] not in CONTROLS:
        return found[0]
    control = CONTROLS[found["flag"]]
    if found["owner"]:
        control = f"its {found['flag'][2:]} with {control}"
    if found.start() == 0 or found.string.endswith(". ", 0, found.start()):
        control = control[0].upper() + control[1:]
    return f"{control}: {found['choice'].title()}" if found["choice"] else control
