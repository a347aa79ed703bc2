"""Every analysis, from the ``declaration.py`` that stands beside each ``analysis.py``."""

from functools import cache
from importlib import import_module
from pathlib import Path

from yearclass.declare.model import TOPICS, Analysis


@cache
def analyses() -> dict[str, Analysis]:
    """The analyses by command, in the order in which they are offered."""
    root = Path(__file__).parents[1]
    found: dict[str, Analysis] = {}
    for path in root.rglob("analysis.py"):
        package = ".".join(path.parent.relative_to(root.parent).parts)
        module = import_module(f"{package}.declaration")
        found |= {one.command: one for one in vars(module).values() if isinstance(one, Analysis)}
    return dict(sorted(found.items(), key=lambda item: (TOPICS.index(item[1].topic), item[0])))
