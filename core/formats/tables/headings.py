"""What a table's headings, or the user's --columns, say about its columns."""

import re
from collections.abc import Sequence

from ...errors import InputError
from ..attributes import LABEL_KEYS, LENGTH_KEYS, X_KEYS, Y_KEYS, plain_key
from ..messages import quoted

_ID_SUFFIX = "(?:s|ids?|key|code|no|nr|number|name|node|nodeid|label|index|email)?"
_SUPERIOR = "(?:line)?manager|mgr|supervisor|boss|reportsto|reportingto|father|mother|ancestor|superior"
# A heading that can mean nothing but the parent, and one that may be about some other parent, or a count.
PLAIN_PARENT = re.compile(rf"(?:parent|{_SUPERIOR}){_ID_SUFFIX}|pid|reportsto\w+")
PARENT = re.compile(
    rf"{PLAIN_PARENT.pattern}|\w*parent(?!ag|al|h)\w*|\w*reportsto\w*"
    r"|(?:manager|supervisor)\w+(?:id|name|number|code|email|ref|reference)"
    rf"|(?:reporting|direct|immediate|dottedline)(?:manager|supervisor){_ID_SUFFIX}"
)
ID = re.compile(
    rf"ids?|(?:child|children|node|vertex|employee|emp|item|descendant|person){_ID_SUFFIX}|key|code|name|labels?"
)
PATH = re.compile(
    r"(?:full|file)?path(?:s|name|string)?|lineage|taxonomy|taxon|hierarchy|breadcrumbs?|wbs(?:code|id|no|number)?|outline(?:no|number)|pfad|chemin|ruta"
)
DEPTH = re.compile(
    r"(?:bom|outline|wbs|tree|hierarchy|indent|explosion)?(?:level|lvl|depth)|indent|ebene|stufe"
)
_RANKS = ["domain", "superkingdom", "kingdom", "phylum", "class", "order", "family", "genus", "species"]
_LEVEL = re.compile(r"(?:level|lvl|lev|l|tier|depth|rank|category|cat|layer|generation)(\d{1,3})(?:name)?")
# Tried where no heading is that plain: "Org Level 1", "2nd level", "Level 3 Description".
_LOOSE_LEVEL = re.compile(
    r"[a-z]*(?:level|tier|ebene|niveau|nivel)(\d{1,2})(?:name|label|title|desc|description)?"
    r"|(\d{1,2})(?:st|nd|rd|th)(?:level|tier)"
)
_END_PAIRS = [
    (re.compile(source + _ID_SUFFIX), re.compile(target + _ID_SUFFIX))
    for source, target in [
        ("source", "target"),
        ("from", "to"),
        ("(?:source|src|origin)", "(?:destination|dest|dst|tgt)"),
        ("(?:node|vertex|id|v)1", "(?:node|vertex|id|v)2"),
        ("tail", "head"),
    ]
]
# A vertex's own name, as opposed to its manager's or its department's.
_OWN_NAME = re.compile(r"(?:employee|emp|staff|person|member|node|vertex|child|item|taxon|scientific)name")
ANY_NAME = re.compile(r"\w*(?:name|label)\w*|topic|task|activity|item|part|nom|nombre|bezeichnung")
JOB = re.compile(r"(?:job|position|post|business)?title|job|position|role|designation")
CODE = re.compile(r"\w*(?:id|ref|reference|code|key|number|no)")
GIVEN_NAME = re.compile(r"(?:first|given|fore)name")
SURNAME = re.compile(r"(?:last|family|sur)name")
# Words that head a level or a list of paths, but that may as well name a vertex.
GROUPING = re.compile(
    r"(?:sub)?(?:category|categories|group|division|department|team|unit|section|region|sector|topic|type)"
    r"|company|continent|country|state|province|city|folder|directory|files?|filename|item|product"
)
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_VALUE_ROLES = {
    "label": LABEL_KEYS,
    "length": LENGTH_KEYS,
    "x": X_KEYS,
    "y": Y_KEYS,
    "z": ("z",),
    "source_x": ("sourcex", "fromx", "x1"),
    "source_y": ("sourcey", "fromy", "y1"),
    "target_x": ("targetx", "tox", "x2"),
    "target_y": ("targety", "toy", "y2"),
}
# Headings of columns that describe a vertex, and so are no level of the tree.
DESCRIPTIVE = re.compile(
    r"(?:value|size|count|weight|total|amount|description|note|comment|colou?r|url|link|date|email|status)s?|id"
    r"|message|time|timestamp|phone|address|sex|gender"
)
# Headings of numbers that count or measure, and so are no ids.
AMOUNT = re.compile(
    r"(?:value|size|count|weight|height|total|amount|age|year|score|price|quantity|rating)s?|qty"
)
_USER_ROLES = ("id", "parent", "source", "target", "path", "level", "depth", "label", "x", "y", "length")


def matching(pattern: re.Pattern[str], headings: Sequence[str]) -> list[int]:
    """The columns whose heading is of this kind."""
    return [index for index, heading in enumerate(headings) if pattern.fullmatch(plain_key(heading))]


def edge_columns(headings: Sequence[str]) -> tuple[int, int] | None:
    """The columns headed like an edge's source and target."""
    for source, target in _END_PAIRS:
        sources, targets = matching(source, headings), matching(target, headings)
        if sources and targets:
            return sources[0], targets[0]
    return None


def level_columns(headings: Sequence[str]) -> list[int]:
    """The columns headed as numbered levels or as taxonomic ranks, from the top down, if several are."""
    keys = list(map(plain_key, headings))
    numbered = sorted(
        (int(found[1]), index) for index, key in enumerate(keys) if (found := _LEVEL.fullmatch(key))
    )
    if len(numbered) < 2:
        loose = ((_LOOSE_LEVEL.fullmatch(key), index) for index, key in reversed(list(enumerate(keys))))
        numbered = sorted({int(found[1] or found[2]): index for found, index in loose if found}.items())
    if len(numbered) > 1:
        return [index for _, index in numbered]
    ranked = [
        index for index, key in enumerate(keys) if re.sub("^(sub|super|infra)(?!kingdom)", "", key) in _RANKS
    ]
    if len(ranked) < 2:
        return []
    return ranked[::-1] if keys[ranked[-1]] in _RANKS[:4] and keys[ranked[0]] in _RANKS[4:] else ranked


def value_roles(headings: Sequence[str]) -> dict[str, int]:
    """The columns of the label, the length and the position."""
    keys = [plain_key(_UNIT.sub("", heading)) for heading in headings]
    roles = {
        role: keys.index(name) for role, names in _VALUE_ROLES.items() for name in names[::-1] if name in keys
    }
    # Beside a person's name, the title is a job.
    if "label" not in roles or keys[roles["label"]] == "title":
        own, given, surnames = (matching(name, headings) for name in (_OWN_NAME, GIVEN_NAME, SURNAME))
        if own:
            roles["label"] = own[0]
        elif given and surnames:
            roles |= {"label": given[0], "surname": surnames[0]}
    elif keys[roles["label"]] == "name":
        roles.update(("surname", index) for index in matching(SURNAME, headings)[:1])
    return roles


def name_a_tree(cells: Sequence[str]) -> bool:
    """Tell whether `cells` are surely the headings of a tree's table."""
    linked = matching(PARENT, cells) and matching(ID, cells)
    return bool(linked or edge_columns(cells) or level_columns(cells))


def is_heading(cell: str) -> bool:
    """Tell whether `cell` is a word that tables use as a heading."""
    key = plain_key(cell)
    known = any(pattern.fullmatch(key) for pattern in (PARENT, ID, PATH, DEPTH, DESCRIPTIVE))
    return known or (len(key) > 1 and bool(value_roles([cell])))


def parse_choice(choice: str) -> list[tuple[str, str]]:
    """The roles and columns in --columns.

    >>> parse_choice("id=Name, parent=Reports to")
    [('id', 'Name'), ('parent', 'Reports to')]
    """
    pairs = []
    for entry in re.split(r",(?=\s*\w+\s*=)", choice):
        role, _, column = (part.strip() for part in entry.partition("="))
        if role.lower() not in _USER_ROLES or not column:
            raise InputError(
                f"--columns cannot take {quoted(entry)}. Write ROLE=COLUMN, as in id=Name,parent=Boss. "
                f"The roles are {', '.join(_USER_ROLES)}."
            )
        pairs.append((role.lower(), column))
    return pairs
