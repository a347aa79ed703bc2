"""The commands that fit a table. Each is tried as far as reading its data."""

import re
import shlex
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import partial

import numpy as np

from yearclass.cohort.named import Named, once_a_year
from yearclass.errors import InputError
from yearclass.growth import data as growth
from yearclass.io.table import Table
from yearclass.recruitment.forecast import rct3
from yearclass.recruitment.forecast.data import assemble
from yearclass.recruitment.predictability.data import read_life_table
from yearclass.recruitment.stages.data import with_recruits
from yearclass.recruitment.variability.data import estimates_of
from yearclass.sizes import data as sizes
from yearclass.stock import kinds, uncertainty
from yearclass.stock.abundance import read_abundance
from yearclass.stock.choice import Choice
from yearclass.stock.covariates import Covariates
from yearclass.stock.effects import RESERVED
from yearclass.stock.series import read_series
from yearclass.stock.surveyed import surveyed
from yearclass.survival import request as survival
from yearclass.survival.method import Basis
from yearclass.words import counted, shell_word

_MOST_SELECTIONS = 4
_WHERE = re.compile(r"--where (\"[^\"]*\"|'.*'|\S+?)\.$")


@dataclass(frozen=True)
class Candidate:
    """A command, with its own flags and the reading of its data."""

    command: str
    reads: Callable[[Table], object]
    flags: tuple[str, ...] = ()
    essential: bool = True
    """Whether its failure is a problem of the file. Those that follow it are then not tried."""


@dataclass(frozen=True)
class Suggestion:
    """A command that works, on the rows that ``where`` selects."""

    candidate: Candidate
    where: tuple[str, ...]

    @property
    def whole(self) -> bool:
        """Whether it runs on this file alone. Covariates need a file of sizes too."""
        return self.candidate.reads is not _covariates

    def line(self, file: str, sheet: str | None, flags: list[str]) -> str:
        """As it is typed: the command if it is ``whole``, or else the flags to add to one."""
        if self.whole:
            words = ["yearclass", self.candidate.command, file]
        else:
            words = ["--covariates", file]
        if sheet:
            words += ["--sheet" if self.whole else "--covariates-sheet", sheet]
        words += [*flags, *(word for item in self.where for word in ("--where", item))]
        return " ".join(map(shell_word, [*words, *self.candidate.flags]))


def suggestions(table: Table, found: list[str], problems: list[str]) -> list[Suggestion]:
    """What works for a table of the kinds ``found``. What does not adds to the ``problems``."""
    working, sound = [], True
    for candidate in _candidates(table, found):
        if sound or candidate.essential:
            suggestion = _try(table, candidate, problems)
            working += [suggestion] if suggestion else []
            sound = bool(suggestion) if candidate.essential else sound
    return working


def _try(table: Table, candidate: Candidate, problems: list[str]) -> Suggestion | None:
    """Where rows repeat, the first of the selections that the refusal offers is made."""
    where: list[str] = []
    for _ in range(_MOST_SELECTIONS):
        own = deepcopy(table)
        try:
            for name, _, value in (item.partition("=") for item in where):
                own.select(name, [value])
            candidate.reads(own)
        except InputError as error:
            problems += [str(error)] if candidate.essential else []
            if not (offered := _WHERE.search(str(error))):
                return None
            where += shlex.split(offered[1])
        else:
            return Suggestion(candidate, tuple(where))
    return None


def _candidates(table: Table, found: list[str]) -> Iterator[Candidate]:
    if kinds.ABUNDANCE in found:
        yield Candidate("survival", _survival)
        yield Candidate("surveys", _surveys, essential=False)
        yield Candidate("stages", _stages, essential=False)
        yield Candidate("forecast", _forecast, essential=False)
    if kinds.SIZES in found:
        weights = kinds.holds_weights(table)
        yield Candidate("growth", partial(_growth, weights), ("--cube-root",) if weights else ())
        yield Candidate("sizes", _sizes, essential=False)
    if kinds.RECRUITS in found:
        yield Candidate("stages", _stages)
        yield Candidate("forecast", _forecast)
        if table.kind == "rct3":
            yield Candidate("forecast", _forecast, ("--method", "rct3"))
    if kinds.COVARIATES in found:
        for name in Covariates(deepcopy(table)).names[:1]:
            effect = f"({name})" if name in RESERVED else name
            yield Candidate("growth", _covariates, ("--effect", effect))
    mortality = kinds.plays(table, "mortality", kinds.MORTALITY_NAMES)
    if not found and mortality and kinds.plays(table, "days"):
        yield Candidate("predictability", read_life_table)
    elif not found and uncertainty.error_columns(table):
        yield Candidate("variability", estimates_of, essential=mortality)


def _survival(table: Table) -> None:
    request, found = survival.Request(), surveyed(read_abundance(table))
    if Basis.of(found.rows, request) is not Basis.YEARLY:
        request.observe(found)


def _surveys(table: Table) -> None:
    rows = surveyed(read_abundance(table)).rows
    if not once_a_year(rows) or Named.of(rows).indices.shortfall():
        raise InputError("The errors of a survey are measured over years of the same cruise.")


def _stages(table: Table) -> None:
    with_recruits(read_series(table, Choice()))


def _forecast(table: Table) -> None:
    assemble(read_series(table, Choice()), [], rct3.Options())


def _growth(cube_root: bool, table: Table) -> None:
    growth.from_tables([table], growth.Request(cube_root=cube_root))


def _sizes(table: Table) -> None:
    sizes.from_tables([table], sizes.Request())


def _covariates(table: Table) -> None:
    found = Covariates(table)
    series = found.by_year(found.names[0])
    if (years := int(np.sum(~np.isnan(series.values)))) <= growth.SPARE_YEARS:
        raise InputError(
            f"{series.name} has a value for {counted(years, 'year')}, and an effect needs more "
            f"than {growth.SPARE_YEARS}. Add years."
        )
