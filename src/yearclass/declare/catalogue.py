"""Every analysis, found by the ``declaration.py`` in its folder."""

from functools import cache
from importlib import import_module
from pathlib import Path

from yearclass.declare.model import TOPICS, Analysis


@cache
def analyses() -> dict[str, Analysis]:
    """The analyses by command, in the order in which they are offered."""
    root = Path(__file__).parents[1]
    found: dict[str, Analysis] = {}
    for path in root.rglob("declaration.py"):
        module = import_module(".".join(path.relative_to(root.parent).with_suffix("").parts))
        found |= {one.command: one for one in vars(module).values() if isinstance(one, Analysis)}
    return dict(sorted(found.items(), key=lambda item: (TOPICS.index(item[1].topic), item[0])))
