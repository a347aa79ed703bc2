"""RCT3 against a working group's output, and against the method worked with statsmodels."""

import re

import numpy as np
import pytest
import statsmodels.api as sm

from yearclass import forecast


def test_mackerel_output_figure_by_figure(data, cli):
    printed = (data / "rct3/mackerel_output.txt").read_text()
    arguments = "--method", "rct3", "--logged", "IBTS.index", "--min-se", 0, "--json"
    tables = cli("forecast", data / "rct3/mackerel_input.txt", *arguments).json["tables"]
    (survey, mean), (final,) = tables["surveys"], tables["forecasts"]
    # The printed 6,009,598 lets weights go negative past 20 years.
    assert round(final["recruits"]) == 6_009_208
    for start, row, columns in (
        ("IBTS.index", survey, "slope intercept std_error r2 n index predicted se weight"),
        ("VPA Mean =", mean, "predicted se weight"),
        ("6009598", final, "log int_se ext_se var_ratio"),
    ):
        figures = re.search(f"{start}(.*)", printed)[1].split()
        for column, figure in zip(columns.split(), figures, strict=True):
            assert f"{row[column]:.{len(figure.partition('.')[2])}f}" == figure, column


@pytest.mark.parametrize("method", ["rct3", "default"])
def test_saithe_runs_unedited(data, method, numbers, warnings):
    result = forecast(data / "rct3/saithe_input.txt", method=method)
    assert result.tables["forecasts"].year_class.tolist() == [2009, 2010, 2011]
    assert result.tables["forecasts"].surveys.tolist() == [2, 3, 3]
    middle, low, high = numbers(result).T
    assert np.all((low < middle) & (middle < high) & (middle > 41_462) & (middle < 225_967))
    assert "IBTS3 and NORACU" in warnings(result)["direction"]


@pytest.mark.parametrize(
    ("file", "index", "expected"),
    [
        ("alaska/pollock.csv", ["larval_cpue", "seine_age0_mean", "trawl_age0"], (1.766, 1.782)),
        ("rct3/twelve_surveys.csv", None, (0.229, 0.884)),
    ],
)
def test_reference_hindcast_errors(data, file, index, expected):
    tables = forecast(data / file, index=index, hindcast=True).tables
    scores = tables["skill"].set_index(["measure", "method"]).estimate["rmse_log1p"]
    assert (scores["rct3"], scores["historic mean"]) == pytest.approx(expected, abs=5e-4)
    made = tables["hindcast"].query("method == 'rct3'")
    errors = np.log1p(made.recruits) - np.log1p(made.observed)
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(expected[0], abs=5e-4)


def by_statsmodels(
    table, regression="calibration", taper_power=3, taper_years=20, shrink=True, min_se=0.2,
    min_points=3, survey_weight=None,
):  # fmt: skip
    logs = np.log1p(table.set_index("year_class"))
    past, now = logs.iloc[:-1].dropna(subset="recruits"), logs.iloc[-1]
    d = (now.name - 1 - past.index.to_numpy()) / taper_years
    past["w"] = np.maximum(1 - d**taper_power, 0) ** taper_power if taper_power else 1.0
    members = []
    for name in logs.columns[1:]:
        pairs = past.dropna(subset=name)
        x, y, w = pairs[name], pairs.recruits, pairs.w
        if len(pairs) < min_points:
            continue
        if regression == "predictive":
            a, b = sm.WLS(y, sm.add_constant(x), w).fit().params
        else:
            c, slope = sm.WLS(x, sm.add_constant(y), w).fit().params
            a, b = -c / slope, 1 / slope
        spread, total = sm.stats.DescrStatsW(x, w), w.sum()
        s = np.sqrt(w @ (y - a - b * x) ** 2 / (total - 2))
        lever = 1 + 1 / total + (now[name] - spread.mean) ** 2 / spread.sumsquares
        se = max(s * np.sqrt(total / (total - 2) * lever), min_se)
        members.append((a + b * now[name], (survey_weight or {}).get(name, 1) / se**2))
    if shrink:
        history = sm.stats.DescrStatsW(past.recruits, past.w, ddof=1)
        members.append((history.mean, 1 / history.var))
    predictions, precisions = np.array(members).T
    mean = sm.WLS(predictions, np.ones(len(members)), precisions).fit()
    se = max(mean.bse[0], precisions.sum() ** -0.5)
    return np.expm1(mean.params[0] + np.array([0, -1, 1]) * 1.6448536269514722 * se)


def test_every_figure_of_the_printout_against_r(tmp_path):
    # The data are made up. In R, with y <- log(recruits + 1), x <- log(index + 1) and
    # w <- (1 - (9:0 / 20)^3)^3, the line is lm(x ~ y, weights = w) turned round, and the forecast
    # is lm(c(predicted, mean) ~ 1, weights = 1 / c(se, sd)^2).
    recruits = 520, 310, 880, 150, 640, 1200, 270, 430, 95, 710, -11, -11
    index = 41, 30, 95, 9, 38, 160, 33, 27, 12, 80, 55, -11
    rows = (
        f"{year} {r} {i}\n" for year, r, i in zip(range(2001, 2013), recruits, index, strict=True)
    )
    (file := tmp_path / "made_up.txt").write_text(f"Made up\n1 12 2\n{''.join(rows)}trawl\n")
    tables = forecast(file, method="rct3").tables
    survey, mean = (row for _, row in tables["surveys"].query("year_class == 2011").iterrows())
    seen, unseen = (row for _, row in tables["forecasts"].iterrows())
    for row, expected in (
        (survey, {"slope": 0.9985315, "intercept": 2.354123, "std_error": 0.3395888}),
        (survey, {"r2": 0.8661655, "n": 10, "predicted": 6.373563, "se": 0.4073664}),
        (mean, {"predicted": 6.007369, "se": 0.8101017}),
        (seen, {"log": 6.299654, "int_se": 0.3639425, "ext_se": 0.1469779, "recruits": 543.3837}),
        (unseen, {"year_class": 2012, "surveys": 0}),
    ):
        assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-6)


def test_hindcast_errors_against_statsmodels(stock):
    table = stock(n=14, coming=0)
    logs = np.log1p(table.recruits)
    errors = [np.log1p(by_statsmodels(table[: row + 1])[0]) - logs[row] for row in range(10, 14)]
    of_mean = [logs[:row].mean() - logs[row] for row in range(10, 14)]
    skill = forecast(table, hindcast=True).tables["skill"]
    scores = skill.set_index(["measure", "method"]).estimate["rmse_log1p"]
    expected = np.sqrt(np.mean(np.square([errors, of_mean]), axis=1))
    assert (scores["rct3"], scores["historic mean"]) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"regression": "predictive"},
        {"taper_power": 0},
        {"taper_power": 2, "taper_years": 12},
        {"shrink": False},
        {"min_se": 0},
        {"min_se": 0.8},
        {"min_points": 7},
        {"survey_weight": {"s0": 0.25}},
    ],
    ids=str,
)
def test_each_option_against_statsmodels(stock, numbers, options):
    table = stock((0.995, 0.7, -0.8, 0.8), n=28).drop(index=20)
    table.loc[:21, "s3"] = table.loc[9, "recruits"] = table.loc[15, "s1"] = np.nan
    result = forecast(table, method="rct3", **options)
    assert numbers(result)[0] == pytest.approx(by_statsmodels(table, **options), rel=1e-9)
    if options:
        assert by_statsmodels(table, **options)[0] != pytest.approx(by_statsmodels(table)[0])


def test_a_negative_slope_keeps_its_own_standard_error(stock):
    table = stock((0.6,))
    table["s0"] = np.log(table.s0)
    up, down = (
        forecast(one, method="rct3", logged="s0").tables["surveys"].iloc[0]
        for one in (table, table.assign(s0=-table.s0))
    )
    assert down.slope == pytest.approx(-up.slope)
    assert down.se == pytest.approx(up.se)
    assert down.se > 0.5


def test_with_no_survey_it_gives_the_mean_or_nothing_but_never_1(stock, warnings):
    table = stock()
    table.loc[21, ["s0", "s1"]] = np.nan
    result = forecast(table, method="rct3", taper_power=0)
    mean = np.expm1(np.log1p(table.recruits).mean())
    assert result.tables["forecasts"].recruits[0] == pytest.approx(mean)
    assert "No survey informs" in warnings(result)["surveys_used"]
    result = forecast(table, method="rct3", shrink=False)
    assert np.isnan(result.tables["forecasts"].recruits[0])
    assert "gives no forecast for 2011" in result.headline
    assert "median" not in result.summary


def test_each_unused_survey_has_its_reason(stock):
    table = stock((0.8,) * 6, n=30)
    table.loc[29, "s0"] = table.loc[:26, "s1"] = table.loc[10:28, "s2"] = np.nan
    result = forecast(table.assign(s3=7.0), method="rct3", survey_weight=["s4=0"])
    assert result.tables["surveys"].set_index("survey").note.to_dict() == {
        "s0": "has not seen it",
        "s1": "too few pairs",
        "s2": "too few recent pairs",
        "s3": "no slope",
        "s4": "given no weight",
        "s5": "",
        "historic mean": "",
    }


def test_small_values_and_idle_options_are_reported(stock, warnings, numbers):
    table = stock()
    assert "rct3_units" not in warnings(forecast(table, method="rct3"))
    assert "s1" in warnings(forecast(table.assign(s1=table.s1 / 1e3), method="rct3"))["rct3_units"]
    idle = forecast(table, min_se=0.5)
    assert "rct3_options" in warnings(idle)
    assert np.array_equal(numbers(idle), numbers(forecast(table)))
