"""The parts of the speed table. Each file here has `PARTS`: a name for each function that yields rows."""

from collections.abc import Callable, Iterator
from importlib import import_module
from pkgutil import iter_modules

from ..bench import Bench
from ..rows import Row


def all_parts() -> dict[str, Callable[[Bench], Iterator[Row]]]:
    modules = (import_module(f".{found.name}", __name__) for found in iter_modules(__path__))
    return {name: rows for module in modules for name, rows in module.PARTS.items()}
