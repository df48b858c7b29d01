"""Telling the user, in the panel's own words."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, Literal

import bpy

from ...core.errors import InputError
from ..scene.blender.versions import blaming_untested_blender

Outcome = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]

# `core` names the command's flags. These are the controls that do the same.
CONTROLS = {
    "--algorithm": "Options > Algorithm",
    "--allow-crossings": "Options > Allow Crossings",
    "--bends": "the import option Bends",
    "--caption": "Data and Words > Caption",
    "--color-by": "Data and Words > Color By",
    "--columns": "the import option Columns",
    "--data": "Data and Words > Data Table",
    "--detail-by": "Data and Words > Detail By",
    "--encoding": "the import option Encoding",
    "--forest": "the import option Forest",
    "--format": "the import option Format",
    "--from": "Drawing > Lay Out",
    "--highlight": "Data and Words > Highlight",
    "--keep-order": "Options > Keep Order",
    "--label-by": "Data and Words > Label By",
    "--no-fit": "turning off Options > Fit Targets",
    "--no-infer": "turning off Options > Infer Matches",
    "--path-separator": "the import option Path Separator",
    "--root": "Drawing > Set Root",
    "--sheet": "the import option Sheet",
    "--size-by": "Data and Words > Size By",
    "--smooth": "Options > Smooth",
    "--stretch": "Options > Stretch",
    "--to": "Drawing > Lay Out",
    "--tree": "the import option Tree",
    "--trees": "the import option Trees",
    "--unrelated": "Options > Unrelated Trees",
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
    """Report a success. The status bar shows only the last report, and the Info editor the notes too."""
    for note in notes:
        operator.report({"INFO"}, reworded(note))
    operator.report({"INFO"}, summary)


def warn(operator: Any, message: str) -> None:
    """Report a result that is not what the user will have wanted."""
    operator.report({"WARNING"}, reworded(message))


@contextmanager
def showing_errors() -> Iterator[None]:
    """For a property, which can neither report nor raise."""
    try:
        with blaming_untested_blender():
            yield
    except InputError as error:
        lines = LINE_BREAK.split(reworded(str(error)))
        if bpy.app.background:
            print("Error:", *lines)
            return

        def draw(menu: Any, context: Any) -> None:
            for line in lines:
                menu.layout.label(text=line, translate=False)

        bpy.context.window_manager.popup_menu(draw, title="TreeMorph", icon="ERROR")  # type: ignore[union-attr]


def refusing_bad_input(method: Callable[..., Outcome]) -> Any:
    """Make an `InputError` in an operator's `execute` a report, which is a RuntimeError to a script."""

    @wraps(method)
    def execute(operator: Any, context: Any) -> Outcome:
        try:
            with blaming_untested_blender():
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
