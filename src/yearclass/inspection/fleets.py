"""Each survey's years, ages and gaps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.stock.abundance import Abundance
from yearclass.words import counted, number, spans


@dataclass(frozen=True)
class Fleet:
    """One survey. Its ``ages`` are those with a value, and are empty for a biomass index."""

    name: str
    first_year: int
    last_year: int
    ages: Sequence[int]
    plus_group: int | None
    timing: float | None
    missing_years: Sequence[int]
    missing_values: int
    """Within the years that it has."""
    zeros: int

    def cells(self) -> tuple[str, ...]:
        """Its name, years, ages, timing and gaps, as text."""
        plus = "" if self.plus_group is None else f"{self.plus_group}+"
        ages = ", ".join(filter(None, [spans(self.ages), plus])) or "biomass"
        gaps = [
            f"no {spans(self.missing_years)}" if self.missing_years else "",
            f"{counted(self.missing_values, 'value')} missing" if self.missing_values else "",
            counted(self.zeros, "zero") if self.zeros else "",
        ]
        timing = "not given" if self.timing is None else number(self.timing, 2)
        years = spans(range(self.first_year, self.last_year + 1))
        return self.name, years, ages, timing, "; ".join(filter(None, gaps)) or "none"


def fleets(every: Abundance) -> list[Fleet]:
    """The surveys that have any value, in the file's order."""
    seen = every.take(~np.isnan(every.value + every.year))
    return [_fleet(name, seen.take(seen.survey == name)) for name in dict.fromkeys(seen.survey)]


def _fleet(name: str, rows: Abundance) -> Fleet:
    years = np.unique(rows.year).astype(int)
    caught = np.isin(rows.age, rows.age[rows.value > 0]) | np.isnan(rows.age).all()
    single = rows.take(caught & ~rows.plus)
    ages = np.unique(single.age[~np.isnan(single.age)]).astype(int)
    cells = len(set(zip(single.year, single.age, strict=True)))
    timings, plus = rows.timing[~np.isnan(rows.timing)], rows.age[rows.plus]
    return Fleet(
        name or "survey",
        int(years[0]),
        int(years[-1]),
        ages.tolist(),
        int(plus.min()) if plus.size else None,
        round(float(timings.mean()), 3) if timings.size else None,
        np.setdiff1d(np.arange(years[0], years[-1]), years).tolist(),
        max(years.size * ages.size - cells, 0),
        int(np.sum(single.value == 0)),
    )
