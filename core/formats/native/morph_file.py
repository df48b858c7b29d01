"""The morph file. Version 1 is one leg of one tree with straight edges; version 2 is a list of any legs."""

from typing import Any

from ...errors import InputError
from ...morph import Morph
from ...tree import Tree
from .. import limits
from ..messages import FilePath, naming, quoted
from ..output import whole_file
from ..text.decoding import open_text
from ..text.json_stream import JsonStream
from ..text.pipes import keeping_pipes, rereadable
from .keyframes import check_position_count, read_keyframes
from .leg_members import check_finite, leg_from_members, write_leg
from .stored import check_version

_FORMAT = "treemorph"


def write_morph(morph: Morph, path: FilePath) -> None:
    """Write `morph` with its exact numbers. Its certificate is left out: a file proves nothing."""
    with naming(path, "write"):
        check_position_count(sum(len(leg.keyframes) * len(leg.graph) for leg in morph.legs))
        for leg in morph.legs:
            check_finite(leg.keyframes, leg.graph)
    with whole_file(path) as temporary, temporary.open("w", encoding="ascii", newline="\n") as stream:
        stream.write(f'{{"format": "{_FORMAT}", "version": {1 if morph.is_plain else 2}, ')
        if morph.is_plain:
            write_leg(morph, stream, None)
        else:
            before = None
            for number, leg in enumerate(morph.legs):
                stream.write("},\n{" if number else '"legs": [\n{')
                before = write_leg(leg, stream, before)
            stream.write("}]")
        stream.write("}\n")


def is_morph_file(path: FilePath) -> bool:
    """Tell a morph file, even a damaged one, from any other. A file that cannot be opened is none."""
    try:
        # A pipe that is not being kept could not be read a second time.
        if not rereadable(path).is_file():
            return False
        with open_text(path) as text:
            stream = JsonStream(text)
            for key in stream.keys():  # noqa: SIM118
                if key == "keyframes" or (stream.value() == _FORMAT and key == "format"):
                    return True
    except (InputError, OSError):
        pass
    return False


def read_morph(path: FilePath) -> Morph:
    """Read a morph of any graph. It has no certificate, whatever the file claims."""
    with naming(path), keeping_pipes():
        members = _read_members(path)
        # Without a version, the keys tell which it is.
        if members.get("version", 1 if "keyframes" in members or "legs" not in members else 2) == 1:
            return leg_from_members(members | {"joints": None, "present": None}, None)[0]
        if not members.get("legs"):
            raise InputError('A morph file of version 2 needs a list of "legs", and this has none.')
        shared = {key: members.get(key) for key in ("algorithm", "allow_crossings")}
        legs, before = [], None
        for number, own in enumerate(members["legs"], 1):
            try:
                leg, before = leg_from_members(shared | own, before)
                if leg.present is None and not isinstance(leg.graph, Tree):
                    raise InputError("Its edges do not form a tree. Only version 1 holds any graph.")
            except InputError as error:
                raise InputError(f"Leg {number}: {error}") from error
            legs.append(leg)
        return Morph.chain(legs)


def _read_members(path: FilePath) -> dict[str, Any]:
    if rereadable(path).stat().st_size > limits.MOST_MORPH_BYTES:
        raise InputError(f"It passes the limit of {limits.MOST_MORPH_BYTES // 2**30} GB for a morph file.")
    if rereadable(path).is_file() and not is_morph_file(path):
        raise InputError("This is no morph file, or a damaged one. Make one with `treemorph morph`.")
    members: dict[str, Any] = {}
    with open_text(path) as text:
        stream = JsonStream(text)
        for key in stream.keys():  # noqa: SIM118
            has_legs = key == "legs" and members.get("version") != 1
            _add(members, key, _read_legs(stream) if has_legs else _read_value(stream, key))
            if key == "version":
                check_version(members[key], "morph")
        stream.end()
    if members.get("format", _FORMAT) != _FORMAT:
        raise InputError(f"Its format is {quoted(members['format'])}, where a morph file has {_FORMAT!r}.")
    return members


def _read_legs(stream: JsonStream) -> list[dict[str, Any]]:
    legs: list[dict[str, Any]] = []
    positions = 0
    for _ in stream.items():
        legs.append({})
        for key in stream.keys():  # noqa: SIM118
            _add(legs[-1], key, _read_value(stream, key))
        positions += getattr(legs[-1].get("keyframes"), "size", 0) // 3
        check_position_count(positions)
    return legs


def _read_value(stream: JsonStream, key: str) -> Any:
    return read_keyframes(stream) if key == "keyframes" else stream.value()


def _add(members: dict[str, Any], key: str, value: Any) -> None:
    if key in members:
        raise InputError(f"It has the key {quoted(key)} twice. Keep one of them.")
    members[key] = value
