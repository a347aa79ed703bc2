"""The mortality curve's share of a result: as the answer, or beside that of the cohort model."""

from __future__ import annotations

from dataclasses import dataclass, replace

from yearclass.cohort.indices import FEWEST_YEAR_CLASSES
from yearclass.engine.runner import Runner
from yearclass.errors import InputError, YearclassError
from yearclass.findings import CANNOT_TELL, Finding
from yearclass.result import NOTE, SERIOUS, Check
from yearclass.survival import answer, checks, headline, summary
from yearclass.survival.curve_methods import methods
from yearclass.survival.groups import members
from yearclass.survival.investigation import Investigation, investigate
from yearclass.survival.method import Account
from yearclass.survival.procedure import Procedure, Published
from yearclass.survival.request import Loaded
from yearclass.survival.rise import Rise
from yearclass.survival.tables import every_test, tables

_MOST_BALANCED = 100_000_000


@dataclass(frozen=True, eq=False)
class Curve:
    """The fitted curves, and their account as the answer."""

    found: Investigation
    rise: Rise
    account: Account

    @classmethod
    def of(
        cls, loaded: Loaded, runner: Runner, resamples: int, first_surveys: int, as_published: bool
    ) -> Curve:
        """Fit, test and describe."""
        seen, groupings, span = loaded.seen, loaded.groupings, loaded.span
        if as_published and resamples * seen.design.n > _MOST_BALANCED:
            raise InputError(
                f"Balanced resampling of {seen.design.n:,} rows has a limit of "
                f"{_MOST_BALANCED // seen.design.n:,} resamples. Lower --resamples."
            )
        procedure = (Published if as_published else Procedure)(runner, resamples)
        found = investigate(seen.design, seen.y, groupings, span, first_surveys, procedure)
        made, rise = tables(found, seen.surveys), Rise.of(found)
        tests = enumerate(every_test(found), 1)
        account = Account(
            ages=span,
            cohorts=seen.design.years.size,
            findings=answer.curve_findings(found, rise),
            summary=summary.account(found, made, rise, first_surveys),
            methods=methods(found, seen.weighting, first_surveys),
            tables=made,
            checks=[
                *checks.checks(found, rise, made["prediction_scores"]),
                *seen.checks,
                *([loaded.grouped] if groupings else []),
            ],
            settings={
                "group": members(groupings, seen.design.years),
                "from_age": span[0],
                "to_age": span[1],
            },
            draws={f"test_{i}": row.outcome.draws for i, (row, _) in tests},
        )
        return cls(found, rise, account)

    def of_a_short_series(self) -> Account:
        """Yearly surveys err differently at each age, which the curve would take for mortality.

        Groups chosen beforehand are judged against their own cohorts, so their test stands.
        """
        account = self.account
        if account.cohorts == 1:
            return account
        findings = [
            Finding(one.question, CANNOT_TELL) if headline.rests_on_errors(one) else one
            for one in account.findings
        ]
        message = (
            f"Telling survey error from mortality takes {FEWEST_YEAR_CLASSES} year classes seen at "
            "two ages, without many zeros. More years would settle it."
        )
        settled = {"first_survey", "identifiability"}
        others = [replace(c, severity=NOTE) if c.name in settled else c for c in account.checks]
        made = [Check("short_series", False, message, SERIOUS), *others]
        text = summary.of_the_typical_cohort(self.found, self.rise)
        return replace(account, findings=findings, checks=made, summary=text)

    def beside(self, answered: Account) -> Account:
        """The cohort model's account, with the curve's tables after it and its checks as notes."""
        taken = {check.name for check in answered.checks}
        notes = [
            replace(check, message=f"Of the mortality curve only: {check.message}", severity=NOTE)
            for check in self.account.checks
            if check.name not in taken
        ]
        absolute = answer.apparent_survival(self.found, self.rise)
        return Account(
            ages=answered.ages,
            cohorts=answered.cohorts,
            findings=[*answered.findings, *absolute],
            summary=f"{answered.summary}\n{summary.beside_the_answer(self.rise, bool(absolute))}",
            methods=f"{answered.methods}\nFor comparison only: {self.account.methods}",
            tables={**answered.tables, **self.account.tables},
            checks=[*answered.checks, *notes],
            settings={**answered.settings, **self.account.settings},
            draws=self.account.draws,
        )


def without_curve(answered: Account, error: YearclassError) -> Account:
    """The cohort model's account alone, with the reason that the curve could not be fitted."""
    message = (
        "The mortality curve could not be fitted, so its tables are absent. The answer does not "
        f"need it. {error._for_shell}"
    )
    return replace(
        answered, checks=[*answered.checks, Check("mortality_curve", False, message, NOTE)]
    )
