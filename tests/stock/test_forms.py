"""One simulated stock, written in every form, gives every analysis the same numbers."""

from functools import partial

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

import yearclass

QUICK = {"resamples": 19, "workers": 1}
TIMING = 0.25


def numbers_at_age(seed, years, youngest, ages):
    """A row a year and a column an age, with one gap."""
    rng = np.random.default_rng(seed)
    age, year = np.arange(youngest, youngest + ages), np.arange(1995, 1995 + years)
    strength = rng.normal(8, 1, years + ages)[np.arange(years)[:, None] + np.arange(ages)[::-1]]
    values = np.exp(strength - 0.6 * age + rng.normal(0, 0.2, strength.shape)).round(2)
    values[rng.integers(years - 3), rng.integers(ages)] = np.nan
    return pd.DataFrame(values, pd.Index(year, name="year"), pd.Index(age, name="age"))


def written(grid, value, folder):
    """The path of each form."""
    paths = {name: folder / f"{name}.txt" for name in ("long", "wide", "transposed", "lowestoft")}
    long = grid.melt(ignore_index=False, value_name=value).reset_index()
    long.sample(frac=1, random_state=0).to_csv(paths["long"], index=False)
    grid.add_prefix("Age_").to_csv(paths["wide"], sep=";")
    grid.T.to_csv(paths["transposed"], sep="\t")
    years, ages = (f"{axis[0]} {axis[-1]}" for axis in grid.axes)
    if value == "abundance":
        head = ["101", "survey", years, f"1 1 {TIMING} {TIMING}", ages]
        rows = np.column_stack([np.full(len(grid), 2), (2 * grid).fillna(-1)])
    else:
        head, rows = ["1 4", years, ages, "1"], grid.fillna(-1).to_numpy()
    lines = ["Simulated", *head, *(" ".join(map(str, row)) for row in rows)]
    paths["lowestoft"].write_text("\n".join(lines))
    return list(paths.values())


def assert_same(analysis, sources):
    first, *others = (analysis(source).tables for source in sources)
    for tables in others:
        assert tables.keys() == first.keys()
        for name, table in first.items():
            numeric = list(table.select_dtypes("number"))
            pd.testing.assert_frame_equal(tables[name][numeric], table[numeric], rtol=1e-6)


@settings(max_examples=6)
@given(st.integers(0, 10**6), st.integers(6, 24), st.integers(0, 2), st.integers(2, 8))
def test_the_tidy_table(tmp_path_factory, seed, years, youngest, ages):
    grid = numbers_at_age(seed, years, youngest, ages)
    for path in written(grid, "abundance", tmp_path_factory.mktemp("forms")):
        rows = yearclass.read(path, "abundance")
        assert (rows.year_class == rows.year - rows.age).all()
        read = rows.pivot(index="year", columns="age", values="abundance")
        assert [axis.tolist() for axis in read.axes] == [axis.tolist() for axis in grid.axes]
        np.testing.assert_allclose(read, grid)


def test_abundance(tmp_path):
    youngest, ages = 1, 4
    grid = numbers_at_age(0, 16, youngest, ages)
    paths = written(grid, "abundance", tmp_path)
    sources = [*paths, yearclass.read(paths[1])]
    oldest = grid.iloc[:-2, -1].rename("recruits").reset_index()
    for analysis in (
        yearclass.compare_stages,
        yearclass.forecast,
        yearclass.fit_surveys,
        partial(yearclass.forecast, recruit_age=youngest + 1, method="rct3"),
        lambda tuning: yearclass.forecast(oldest, tuning=tuning, recruit_age=youngest + ages - 1),
        partial(
            yearclass.stages_power,
            effect_size=0.5,
            years=20,
            replicates=100,
            workers=1,
            ages=(0, youngest),
        ),
        partial(yearclass.fit_survival, timing=TIMING, **QUICK),
    ):
        assert_same(analysis, sources)


def test_sizes(tmp_path):
    grid = numbers_at_age(0, 16, 1, 6)
    noise = np.random.default_rng(1).lognormal(0, 0.05, grid.shape)
    grid = 0 * grid + (noise * 5 * (1 - np.exp(-0.3 * grid.columns.to_numpy())) ** 3).round(4)
    paths = written(grid, "weight", tmp_path)
    growth = partial(yearclass.fit_growth, cube_root=True, effect="year", **QUICK)
    sources = [*paths, yearclass.read(paths[-1], "sizes"), yearclass.read(paths[-1])]
    assert_same(growth, sources)
    assert_same(yearclass.forecast_sizes, sources)
