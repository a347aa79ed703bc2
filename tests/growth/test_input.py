"""Effects as typed, and input that growth refuses."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import refused
from yearclass import fit_growth
from yearclass.stock.effects import parse_all

COLUMNS = {
    "x": np.array([2.0]),
    "y": np.array([5.0]),
    "Temp (C)": np.array([7.0]),
    "kg/h": np.array([3.0]),
}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/x", 0.5),
        (" x * y / 4 ", 2.5),
        ("x/(y/x)", 0.8),
        ("log(y/x)", np.log(2.5)),
        ("LOG10(x*y)*x", 2),
        ("Temp (C)/x", 3.5),
        ("kg/h*`y`", 15),
        ("1e3/y", 200),
    ],
)
def test_effects_have_their_arithmetic_value(text, value):
    assert parse_all(text, list(COLUMNS))[0].product.values(COLUMNS) == pytest.approx(value)


EXPRESSIONS = st.recursive(
    st.sampled_from([("x", 2.0), ("y", 5.0), ("Temp (C)", 7.0)]),
    lambda inner: st.one_of(
        st.tuples(inner, inner).map(lambda p: (f"{p[0][0]}*{p[1][0]}", p[0][1] * p[1][1])),
        st.tuples(inner, inner).map(lambda p: (f"{p[0][0]} / ({p[1][0]})", p[0][1] / p[1][1])),
        inner.map(lambda p: (f"log(1e9*{p[0]})", np.log(1e9 * p[1]))),
    ),
    max_leaves=6,
)


@given(EXPRESSIONS)
def test_any_written_expression_reads_back(expression):
    test_effects_have_their_arithmetic_value(*expression)


@pytest.mark.parametrize(
    "text",
    ["", "2", "x+y", "x**2", "log(x", "x/", "exp(x)", "__import__('os')", "(" * 50, "x*" * 200],
)
def test_other_text_is_refused(text):
    with refused("--effect"):
        parse_all(text, list(COLUMNS))


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"effect": "tmp"}, "Did you mean 'temp'"),
        ({"temp": 4.0}, {}, "is 4 in every year"),
        ({"twin": lambda t: 2 * t.temp + 1}, {"effect": ["temp", "twin"]}, "cannot be told apart"),
        ({"cod": lambda t: t.cod * (t.year != 2003)}, {"effect": "1/cod"}, "by zero.* in 2003"),
        ({"year": lambda t: t.year + 50}, {}, "no value of temp for 1996-2015"),
        ({}, {"ages": "1-2"}, "at least 3 ages"),
        ({}, {"ages": "8-1"}, "youngest and the oldest"),
        ({}, {"first_age": 12}, "aged 12 or more"),
        ({}, {"effect": None}, "go together"),
        ({}, {"fill": "spline"}, "'linear'"),
        ({}, {"resamples": 10**7}, "limit of 1,000,000"),
    ],
)
def test_bad_covariates_and_options(stock, change, options, message):
    sizes, covariates = stock()
    with refused(message):
        fit_growth(sizes, covariates=covariates.assign(**change), **{"effect": "temp"} | options)


@pytest.mark.parametrize("counted", [True, False])
def test_means_by_sex_are_never_taken_for_fish(stock, counted):
    sizes = stock()[0] if counted else stock()[0].drop(columns="n")
    both = pd.concat([sizes.assign(sex="F"), sizes.assign(sex="M", length_cm=sizes.length_cm - 1)])
    with refused("--where sex=F"):
        fit_growth(both)
    pd.testing.assert_frame_equal(
        fit_growth(both, where="sex=F").tables["cells"], fit_growth(sizes).tables["cells"]
    )


def test_a_named_year_column_may_be_in_either_file(stock):
    sizes, covariates = stock()
    named = [table.rename(columns={"year": "Aar"}) for table in (sizes, covariates)]
    summaries = {
        fit_growth(s, covariates=c, effect="temp", column=["year=Aar"], resamples=19).summary
        for s, c in [named, (sizes, named[1]), (named[0], covariates)]
    }
    assert len(summaries) == 1


def test_weights_alone_are_fitted_as_cube_roots(cli, stock, tmp_path):
    sizes = stock()[0]
    path = tmp_path / "weights.csv"
    sizes.assign(weight_g=sizes.pop("length_cm") ** 3).to_csv(path, index=False)
    unasked, asked = (cli("growth", path, *flag, "--json").json for flag in ([], ["--cube-root"]))
    assert unasked["tables"] == asked["tables"]
    assert "cube roots were used" in " ".join(unasked["inputs"][0]["notes"])
    linf = asked["tables"]["parameters"][0]
    assert linf["low"] < 100 < linf["high"]
