"""What the declarations give every analysis: help, checks, wording, labels and its command."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

import yearclass
from support import serious
from yearclass import InputError
from yearclass.declare.catalogue import analyses
from yearclass.declare.wording import for_python

SERIES, SIZES = "simulated_year_classes.csv", "simulated_length_at_age.csv"
QUICK = {"effect_size": 0.5, "years": 20, "replicates": 20}


@pytest.mark.parametrize("command", ["", "demo", "inspect", "power", *analyses()])
def test_help_shows_no_switch_with_a_value(cli, command):
    outcome = cli(*command.split(), "--help")
    assert outcome.status == 0
    assert "--help" in outcome.out
    assert "bool" not in outcome.out.lower()


def test_an_error_names_the_argument_in_python_and_the_flag_in_a_shell(cli):
    with pytest.raises(InputError, match=r"^`first_age` is 0\."):
        yearclass.fit_growth("nowhere.csv", first_age=0)
    assert "--first-age is 0." in cli("growth", "nowhere.csv", "--first-age", 0).err


@pytest.mark.parametrize(
    ("shell", "python"),
    [
        ("Add --parameter k=....", 'Add parameter="k=...".'),
        ("Add the year, or pass --fill linear.", 'Add the year, or pass fill="linear".'),
        ("Choose one, as in --where area=North.", 'Choose one, as in where="area=North".'),
        ('Pass --survey "IBTS Q1", or --lag 1.', 'Pass survey="IBTS Q1", or lag=1.'),
        ("Pass --unweighted or --no-shrink.", "Pass unweighted=True or shrink=False."),
        ("Name it with --recruits, or --ages.", "Name it with `recruits`, or `ages`."),
        ("Use --ages to stop (--where selects).", "Use `ages` to stop (`where` selects)."),
        ("--effect 'a --lag 1' is given twice.", "effect='a --lag 1' is given twice."),
        ("The user's '--ages' is text; --out too.", "The user's '--ages' is text; --out too."),
        ("Run yearclass inspect a.csv --sheet B", "Run yearclass inspect a.csv --sheet B"),
    ],
)
def test_rewording(shell, python):
    assert for_python(shell) == python


@pytest.mark.parametrize("ages", [range(1, 7), np.arange(1, 7), [1, 6], iter((1, 6))])
def test_ages_in_any_form(demo_files, ages):
    result = yearclass.fit_growth(SIZES, ages=ages, resamples=19)
    assert set(result.tables["cells"].age) == {1, 2, 3, 4, 5, 6}
    assert "--ages 1-6" in result.command


def test_ages_with_a_gap_are_refused(demo_files):
    with pytest.raises(InputError, match="youngest and the oldest"):
        yearclass.fit_growth(SIZES, ages=range(1, 9, 2))


def test_the_stored_command_repeats_the_result(demo_files, cli):
    result = yearclass.forecast(
        SERIES,
        index=("larvae", "age0"),
        method="rct3",
        shrink=False,
        survey_weight={"age0": 0.5},
        year_class=np.int64(2023),
        title="Cod's $tock",
    )
    again = cli(*shlex.split(result.command)[1:], "--json").json
    assert again["settings"]["title"] == "Cod's $tock"
    assert again == json.loads(result.to_json())


def test_labels_reach_the_words_and_leave_the_tables(demo_files, cli):
    result = yearclass.compare_stages(SERIES, label={"age0": "age0 trawl"})
    assert "age0 trawl" in result.headline
    assert "trawl trawl" not in repr(result)
    assert "age0" in set(result.tables["correlations"]["index"])
    assert "0-group" in cli("stages", SERIES, "--label", "age0=0-group").out


def test_full_adds_the_summary_to_the_brief_answer(demo_files, cli):
    brief, full = cli("stages", SERIES).out, cli("stages", SERIES, "--full").out
    assert brief.splitlines()[0] == full.splitlines()[0]
    assert "correlations\n" in full
    assert "correlations\n" not in brief


def test_the_summary_alone_has_the_serious_warnings_which_are_shown_once(demo_files, cli):
    table = pd.read_csv(SERIES, comment="#").dropna()
    table.assign(copy=2 * table.recruits).to_csv("copied.csv", index=False)
    result = yearclass.forecast("copied.csv", year_class=2022, label={"copy": "Twin"})
    warned = [message.replace("copy", "Twin", 1) for message in serious(result).values()]
    opening = next(message for message in warned if "Twin" in message)[:40]
    assert result.headline in result.summary
    assert result.summary.count(opening) == 1
    assert result.save("out").read_text("utf-8").count(opening) == 1
    full = cli("forecast", "copied.csv", "--year-class", 2022, "--label", "copy=Twin", "--full")
    assert (full.out + full.err).count(opening) == 1


def test_power_takes_the_result_of_its_analysis_fresh_or_loaded(demo_files):
    direct = yearclass.stages_power(SERIES, index="larvae", **QUICK)
    result = yearclass.compare_stages(SERIES, index="larvae", tried=5)
    in_memory = yearclass.compare_stages(pd.read_csv(SERIES, comment="#"), index="larvae")
    for earlier in (result, yearclass.load(result.save("out").parent), in_memory):
        power = yearclass.stages_power(earlier, **QUICK)
        pd.testing.assert_frame_equal(power.tables["power"], direct.tables["power"])


def test_power_refuses_a_result_that_it_cannot_follow(demo_files):
    result = yearclass.compare_stages(SERIES)
    with pytest.raises(InputError, match="or a result of fit_growth"):
        yearclass.growth_power(result)
    table = pd.read_csv(SERIES, comment="#")
    saved = yearclass.compare_stages(table).save("out").parent
    with pytest.raises(InputError, match="does not name the files"):
        yearclass.stages_power(yearclass.load(saved))
    table[:-5].to_csv(SERIES, index=False)
    with pytest.raises(InputError, match="has changed since"):
        yearclass.stages_power(result, index="larvae", **QUICK)
