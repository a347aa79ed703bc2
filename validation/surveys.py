"""``surveys`` and ``survival`` on every real stock, and the power of survival against refitting.

    python validation/surveys.py [answers] [figures] [power]

``answers`` runs both commands on each file as it stands, and checks what they print. ``figures``
also draws every figure and looks for text that overlaps. A fault ends the script with status 1.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import yearclass
from yearclass import findings
from yearclass.cohort import SurvivalFit
from yearclass.survival.power.setup import from_data
from yearclass.survival.request import Request

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))

import figure_checks  # noqa: E402
from support import numbers_not_found, words_printed  # noqa: E402

DATA = ROOT.parent / "shared" / "data"
OTHERS = (
    "lowestoft/*/fleet.txt",
    "lowestoft/*/survey.dat",
    "barents-herring/*.csv",
    "barents-capelin/*.csv",
)
MOST_WORDS = 160
POWER_STOCKS, POWER_REPLICATES = ("cod-ns", "had-ice", "her-ice", "sol-ns", "whb-nea"), 200


def files() -> list[Path]:
    patterns = ("stocks/*/surveys.csv", *OTHERS)
    return [path for pattern in patterns for path in sorted(DATA.glob(pattern))]


def faults_of_any(result: yearclass.Result) -> Iterator[str]:
    if words_printed(result) > MOST_WORDS:
        yield f"prints {words_printed(result)} words"
    if lacking := numbers_not_found(result):
        yield f"the findings lack {lacking}"
    if re.search(r"\b(nan|inf|n/a)\b", repr(result) + result.summary):
        yield "a missing number is printed"
    for one in findings.of(result):
        if one.estimate < one.low or one.estimate > one.high:
            yield f"{one.question} lies outside its limits"
        if (one.answer == "yes" and one.p > 0.05) or (one.answer != "yes" and one.p <= 0.05):
            yield f"{one.question} is {one.answer!r} at {one.evidence}"


def faults_of_surveys(result: yearclass.Result) -> Iterator[str]:
    errors, newest = result.tables["errors"], result.tables["year_classes"].iloc[-1]
    tabled = {
        "lowest error": errors.sd.min(),
        "highest error": errors.sd.max(),
        f"{newest.year_class:.0f} year class": newest.estimate,
    }
    for one in findings.of(result):
        for start, value in tabled.items():
            if one.question.startswith(start) and one.estimate != value:
                yield f"a table contradicts {one.question}"


def faults_of_survival(result: yearclass.Result) -> Iterator[str]:
    shares = [one for one in findings.of(result) if one.unit == "%"]
    quoted = re.findall(r"([\d,.]+)%", f"{result.headline} {result.summary}")
    if any(one.high > 100 for one in shares) or any(
        float(x.replace(",", "")) > 100 for x in quoted
    ):
        yield "a survival is over 100%"
    if shares and not np.isclose(shares[0].estimate, 100 * result.tables["survival"].estimate[0]):
        yield "the survival table contradicts the share that survives"
    differs, relative = findings.of(result)[0], result.tables["relative_survival"]
    # Shrunk estimates spread less than the truth, so they should not spread past its upper limit.
    if np.exp(np.log(relative.estimate).std()) > differs.high:
        yield "relative_survival spreads wider than the answer allows"
    if differs.answer == "not shown" and np.mean((relative.low > 1) | (relative.high < 1)) > 0.05:
        yield "year classes clearly differ in relative_survival, but not in the answer"


def answers(draw: bool) -> int:
    """Print the verdicts on each file, and return the number of faults."""
    words: dict[str, list[int]] = {"surveys": [], "survival": []}
    verdicts: dict[str, Counter[str]] = {}
    faults = []
    print("| File | Survival differs | Density dependence | Trend |\n| --- | --- | --- | --- |")
    for path in files():
        name = str(path.parent.relative_to(DATA))
        surveys = yearclass.fit_surveys(path)
        # Only the mortality curve's tables are resampled, and they do not give the answer.
        survival = yearclass.fit_survival(path, resamples=39, workers=1)
        for result, own in ((surveys, faults_of_surveys), (survival, faults_of_survival)):
            found = [*faults_of_any(result), *own(result)]
            found += figure_checks.faults(result) if draw else []
            faults += [f"{name}, {result.analysis}: {fault}" for fault in found]
            words[result.analysis].append(words_printed(result))
        asked = findings.of(survival)[:3]
        for question, one in zip(
            ("Survival differs", "Density dependence", "Trend"), asked, strict=True
        ):
            if name.startswith("stocks"):
                verdicts.setdefault(question, Counter())[one.answer] += 1
        if any(check.name == "slow_change" for check in survival.checks):
            name += " (mainly between periods)"
        print(
            f"| {name} | {' | '.join(f'{one.answer} {one.size}'.strip() for one in asked)} |",
            flush=True,
        )
    print()
    for question, count in verdicts.items():
        print(f"{question}, on the stocks: {dict(count)}")
    for command, counts in words.items():
        print(f"{command}: a median of {np.median(counts):.0f} words, and at most {max(counts)}")
    print(f"{len(faults)} faults in {len(files())} files", *faults, sep="\n")
    return len(faults)


def power() -> None:
    """Power draws the test's statistic. Here whole data sets are drawn, and fitted afresh."""
    print("| Stock | Difference | `power survival` | Refitted |\n| --- | --- | --- | --- |")
    for name in POWER_STOCKS:
        path, rng = DATA / "stocks" / name / "surveys.csv", np.random.default_rng(0)
        scenario = from_data(path, Request()).scenario
        stretch, cohorts = scenario.stretch, scenario.level.size
        size = round(2.5 * scenario.standard_error(cohorts, scenario.surveys, scenario.cv), 2)
        stated = yearclass.survival_power(
            path, effect_size=size, cohorts=cohorts, replicates=10_000, workers=1
        )
        group_of = dict(zip(stretch.year_classes.tolist(), scenario.level.tolist(), strict=True))
        added = (
            size * stretch.lived * [group_of.get(c, 0) for c in stretch.data.year_class.tolist()]
        )
        white = rng.standard_normal((added.size, POWER_REPLICATES))
        noise = scenario.solution(scenario.surveys, scenario.cv).colour(white)
        found = [
            SurvivalFit(replace(stretch.data, log_index=y + added), *scenario.span).groups(group_of)
            for y in noise.T
        ]
        refitted = np.mean([one.verdict.answer == "yes" for one in found])
        print(
            f"| {name} | {size} | {stated.tables['power'].power[0]:.0%} | {refitted:.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    parts = sys.argv[1:] or ["answers"]
    if unknown := set(parts) - {"answers", "figures", "power"}:
        sys.exit(f"There is no part {unknown.pop()!r}. Choose from answers, figures and power.")
    if not files():
        sys.exit(f"The real stocks are not in {DATA}.")
    if "power" in parts:
        power()
    if {"answers", "figures"} & set(parts):
        sys.exit(1 if answers(draw="figures" in parts) else 0)
