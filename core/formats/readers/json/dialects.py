"""What some programs' nested JSON has of its own: Auspice, markmap, XGBoost, XMind and `tree -J`."""

from typing import Any

from ...attributes import as_length
from ...text.xml_text import without_tags

_AUSPICE_KEYS = ("node_attrs", "branch_attrs", "attr")
# XMind sorts a topic's children by how they are attached.
_XMIND_GROUPS = frozenset(["attached", "detached", "summary", "callout"])


def plain_vertex(item: dict[str, Any]) -> dict[str, Any]:
    """`item` with its name, fields and children where any nested JSON has them."""
    if "node_attrs" in item or ("attr" in item and "strain" in item):
        return _from_auspice(item)
    if isinstance(item.get("content"), str) and "children" in item:
        return item | {"content": without_tags(item["content"])}
    if "nodeid" in item and ("split" in item or "leaf" in item) and "name" not in item:
        test = (
            f"{item.get('split')} < {item['split_condition']}"
            if "split_condition" in item
            else item.get("split")
        )
        return {"id": item["nodeid"], "name": test or item.get("leaf")} | item
    children = item.get("children")
    if isinstance(children, dict) and children and children.keys() <= _XMIND_GROUPS:
        groups = list(children.values())
        if all(isinstance(group, list) for group in groups):
            return item | {"children": [topic for group in groups for topic in group]}
    if item.get("type") in ("directory", "link") and isinstance(item.get("contents"), list):
        files = [
            entry for entry in item["contents"] if not (isinstance(entry, dict) and entry.keys() == {"error"})
        ]
        return item | {"contents": None, "children": files}
    return item


def without_report(roots: list[Any]) -> list[Any]:
    """`tree -J` ends its list with a count of the files."""
    last = roots[-1] if len(roots) > 1 else None
    return (
        roots[:-1]
        if isinstance(last, dict) and last.get("type") == "report" and "name" not in last
        else roots
    )


def auspice_heights(items: list[Any]) -> list[float] | None:
    """Each vertex's divergence from the root, or else its date, if `items` are Auspice's."""
    if "node_attrs" in items[0] or "attr" in items[0]:
        for key in ("div", "num_date"):
            if any(key in item for item in items):
                return [as_length(item.get(key)) for item in items]
    return None


def _from_auspice(item: dict[str, Any]) -> dict[str, Any]:
    plain = {"name": item.get("strain")} | item | dict.fromkeys(_AUSPICE_KEYS)
    for key in _AUSPICE_KEYS:
        members = item[key] if isinstance(item.get(key), dict) else {}
        labels = members.get("labels")
        for name, value in ((labels if isinstance(labels, dict) else {}) | members).items():
            if name != "labels":
                plain.setdefault(
                    name, value["value"] if isinstance(value, dict) and "value" in value else value
                )
    return plain
