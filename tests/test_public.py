"""What a release offered stays. Tables, columns and checks are pinned in study/test_saved.py.

After adding to the public surface on purpose: python tests/test_public.py
"""

import dataclasses
import inspect
import json
import typing
from pathlib import Path

import pytest
import typer

import yearclass
from yearclass.cli.main import app
from yearclass.declare.catalogue import analyses
from yearclass.inspection.columns import ColumnSummary
from yearclass.inspection.fleets import Fleet
from yearclass.inspection.result import Inspection
from yearclass.result import Check, Reading

PINNED = Path(__file__).parent / "fixtures" / "public.json"
TIDY = {
    "abundance": "tuning.dat",
    "sizes": "sizes.csv",
    "recruits": "recruits.csv",
    "covariates": "climate.csv",
}


def commands(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} ")
        elif not command.hidden:
            yield prefix + name, command


def surface():
    found = {"yearclass": yearclass.__all__}
    for name in sorted(yearclass.__all__):
        if inspect.isfunction(function := getattr(yearclass, name)):
            found[name] = [
                ("*, " if p.kind is p.KEYWORD_ONLY else "") + str(p.replace(annotation=p.empty))
                for p in inspect.signature(function).parameters.values()
            ]
    for kind in (Check, Reading, ColumnSummary, Fleet):
        found[kind.__name__] = [field.name for field in dataclasses.fields(kind)]
    for kind in (yearclass.Result, Inspection):
        members = {*dir(kind), *(field.name for field in dataclasses.fields(kind))}
        found[kind.__name__] = sorted(name for name in members if not name.startswith("_"))
    for kind, file in TIDY.items():
        table = yearclass.read(PINNED.parent / "release-2" / f"simulated_haddock_{file}", kind)
        found[f"read {kind}"] = list(table)
    for name, command in commands(typer.main.get_command(app)):
        found[f"yearclass {name}"] = [o for p in command.params for o in p.opts + p.secondary_opts]
    return found


def lost():
    now, pinned = surface(), json.loads(PINNED.read_bytes())
    return [
        (name, item) for name in pinned for item in pinned[name] if item not in now.get(name, [])
    ]


def test_nothing_public_has_gone():
    assert lost() == []


def test_nothing_has_become_public_by_accident():
    assert surface() == json.loads(PINNED.read_bytes())


@pytest.mark.parametrize("analysis", analyses().values(), ids=analyses())
def test_each_signature_is_as_declared(analysis):
    function = getattr(yearclass, analysis.function)
    first, *others = inspect.signature(function).parameters.values()
    assert function is analysis.load()
    assert first.name == analysis.argument.name
    assert (first.default is first.empty) == analysis.argument.required
    defaults = {p.name: p.default for p in others if p.name != "executor"}
    assert defaults == {option.name: option.default for option in analysis.options}
    assert typing.get_type_hints(function).keys() == {"return", *(p.name for p in [first, *others])}


if __name__ == "__main__":
    if PINNED.exists() and lost():
        raise SystemExit(f"These were public, and must stay: {lost()}")
    lines = [f"{json.dumps(name)}: {json.dumps(items)}" for name, items in surface().items()]
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
