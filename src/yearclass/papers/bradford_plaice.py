"""An inference about the inputs that Bradford used for plaice. It is never counted as agreement.

His plaice stages sum to 370 days, and the other species' to 365. If the egg stage was five days
shorter than printed, and juvenile mortality was at the top of its rounding, most of his plaice
figures follow. But both changes were chosen with his answers in view, so that is no check of them.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.papers import bradford_model as his
from yearclass.recruitment import published
from yearclass.recruitment.predictability.variances import LifeCycle

INFERENCE = "inference"
_PRINTED = published.SPECIES["plaice"]
_TABLE_3 = his.TABLE_3["plaice"]


def egg_days() -> float:
    """The egg stage that makes the plaice's first year as long as the cod's."""
    return sum(published.SPECIES["cod"].days) - sum(_PRINTED.days[1:])


def juvenile_mortality() -> float:
    """Of the rates that round to the printed one, that which comes nearest to his V(Mj).

    V(Mj) = days^2 exp(intercept) M^slope.
    """
    daily_variance = _TABLE_3["DI"].juvenile / _PRINTED.days[-1] ** 2
    fitted = (daily_variance / np.exp(published.INTERCEPT)) ** (1 / published.SLOPE)
    printed = _PRINTED.mortality[-1]
    return float(np.clip(fitted, printed - his.RATE_ROUNDING, printed + his.RATE_ROUNDING))


def implied_variance() -> float:
    """V(Nr) of the DI-COV model, from the other cells of its row in his Table 3.

    Plaice have no link across metamorphosis, so V(Nr) = b^2 V(Nm) + V(Mj), where b is 1 less the
    density dependence. The two linked models share V(Nm), the variance of the metamorphs.
    """
    dependent, b = _TABLE_3["DD-COV"], 1 - his.DENSITY_DEPENDENCE
    metamorphs = (dependent.recruits - dependent.juvenile) / b**2
    return metamorphs + _TABLE_3["DI-COV"].juvenile


def table() -> pd.DataFrame:
    """His plaice figures beside ours from the printed inputs, and from the inferred ones."""
    days, rate = _PRINTED.days[0], _PRINTED.mortality[-1]
    rows = [
        ("Egg stage (days)", days, days, egg_days(), "Chosen to make the year 365 days."),
        ("Juvenile mortality a day", rate, rate, juvenile_mortality(), "Fitted to his V(Mj)."),
    ]
    notes = {
        ("DI-COV", "V(Nr)"): f"Perhaps a misprint: his other cells imply {implied_variance():.2f}.",
        ("DD-COV", "V(Mj)"): "Still unmatched. His figure repeats that of the DD model.",
    }
    for version, printed in _TABLE_3.items():
        life = his.cycle("plaice", version)
        as_printed, inferred = (his.variances(one.model()) for one in (life, _inferred(life)))
        for name, theirs, ours, altered in zip(
            his.VARIANCES.values(), printed, as_printed, inferred, strict=True
        ):
            note = notes.get((version, name), "")
            rows.append((f"{version}: {name}", theirs, ours, altered, note))
    life = his.cycle("plaice", "DD-COV")
    as_printed_r2, inferred_r2 = (
        his.feasible(one.model()).r_abundance[his.YOUNG_LARVAE] ** 2
        for one in (life, _inferred(life))
    )
    note = "The greatest of his sixteen cases."
    rows.append(("DD-COV: R^2 of young larvae", his.GREATEST_R2, as_printed_r2, inferred_r2, note))
    columns = ["item", "published", "printed_inputs", "inferred_inputs", "note"]
    return pd.DataFrame(rows, columns=columns).assign(kind=INFERENCE)


def _inferred(life: LifeCycle) -> LifeCycle:
    return replace(
        life,
        days=np.append(egg_days(), life.days[1:]),
        mortality=np.append(life.mortality[:-1], juvenile_mortality()),
    )
