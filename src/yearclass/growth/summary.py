"""The longer account and the methods of a growth result."""

from collections.abc import Sequence

from yearclass.findings import YES
from yearclass.growth.answer import Stated, levels_off
from yearclass.growth.comparison import GLS
from yearclass.growth.data import GrowthData, Request
from yearclass.growth.inference import Inference
from yearclass.growth.model import K_BOUNDS
from yearclass.words import counted, number


def summary(data: GrowthData, found: Inference, effects: Sequence[Stated]) -> str:
    """What each effect amounts to, then the curve."""
    paragraphs = [_effect(data, j, one) for j, one in enumerate(effects)]
    if any(one.verdict != YES for one in effects):
        paragraphs.append(
            "An effect that is not shown may still be anywhere in its interval. `yearclass power "
            "growth` says how many more years it would take to find one."
        )
    return "\n".join([*paragraphs, _curve(data, found)])


def _effect(data: GrowthData, j: int, one: Stated) -> str:
    contrast = one.contrast
    high, low = number(contrast.good), number(contrast.poor)
    text = f"For {one.name}, a high year has {high} and a low one {low}."
    if one.compared.is_time:
        text = f"The trend compares a late year ({high}) with an early one ({low})."
    if (sustained := one.change(one.compared.answer, sustained=True)).value:
        usual = f"{number(contrast.size)} {one.unit}".strip()
        text += (
            f" Were that difference kept up every year, {one.measure} at age {contrast.age} would "
            f"change by {sustained.size}, against a usual {usual}."
        )
    if data.effects[j].split(data.effects):
        text += " The test asks whether the top of the ratio matters, given the bottom."
        answer = one.compared.answer
        if answer.shown != (answer.low * answer.high > 0):
            text += " The interval is for the whole ratio, which is why the two disagree."
    return text


def _curve(data: GrowthData, found: Inference) -> str:
    fit, present = found.full, data.problem.present
    years, ages = data.first_year + data.problem.rows, data.problem.ages
    text = (
        f"The fit rests on {counted(int(present.sum()), 'mean')} of fish aged {ages[0]} to "
        f"{ages[-1]}, in {counted(years.size, 'year')} from {years[0]} to {years[-1]}."
    )
    if not data.effects or not levels_off(found):
        return text
    largest = fit.linf**3 if data.sizes.cube_root else fit.linf
    return (
        f"{text} The curve levels off towards {f'{number(largest)} {data.sizes.unit}'.strip()}, "
        f"with a growth coefficient k of {number(fit.k, 2)} a year."
    )


def methods(data: GrowthData, request: Request, method: str, resamples: int, seed: int) -> str:
    """Paragraphs for a paper."""
    sizes = data.sizes
    size = f"The cube root of mean {sizes.column}" if sizes.cube_root else sizes.column
    weights = "weighted by the number aged" if sizes.counted else "with equal weights"
    curve = (
        f"{size} was fitted by least squares, {weights}, with the von Bertalanffy curve "
        f"L = Linf (1 - a exp(-k t)). k was searched from {K_BOUNDS[0]:g} to {K_BOUNDS[1]:g} and "
        "the other parameters solved exactly. Intervals for the curve allow for noise by fish, "
        "cell, year and cohort and for unexplained growth, estimated by restricted maximum "
        "likelihood."
    )
    if not data.effects:
        return curve
    model = (
        f"From age {request.first_age}, each cohort grew towards Linf (1 + sum of effect x "
        f"covariate), with covariates lagged {counted(request.lag, 'year')} and "
        f"{'not centred' if request.as_published else 'centred on the years used'}: the model of "
        "Millar & Myers (1990) as used by Shelton, Fahrig & Millar (1991), whose b is minus our "
        "effect. Effects are stated as the difference in size after one year at the 90th rather "
        "than the 10th percentile of the covariate."
    )
    times = f"{resamples:,} times (seed {seed})"
    test = _by_gls(data, times) if method == GLS else _by_least_squares(request, times)
    return f"{curve} {model}\n{test}"


def _by_gls(data: GrowthData, times: str) -> str:
    text = (
        "Each effect was estimated, given the others, by generalised least squares, with a mean "
        "and a straight trend over the years for each age. The noise was estimated by "
        "restricted maximum likelihood, afresh for each size of effect that was tested. It had "
        "terms for single means, varying with age and with the number aged where known; AR(1) "
        "terms for year, cohort and growth; and a random walk. Those for year and cohort and the "
        "walk were in proportion to size. The "
        f"effect's series, or a ratio's numerator, was replaced {times} by AR(1) surrogates that "
        "keep its autocorrelation, its trend and its regression on the other effects. The 95% "
        "interval holds the values that this test does not reject."
    )
    if data.errors[:, data.used].any():
        text += " Estimates were corrected for the stated error of their covariates by moments."
    return text


def _by_least_squares(request: Request, times: str) -> str:
    null = (
        "shuffled across years, as in the paper"
        if request.as_published
        else "replaced by AR(1) surrogates that keep its autocorrelation and its regression on "
        "the other effects"
    )
    return (
        f"Each effect was tested, given the others, by refitting {times} with its series, or a "
        f"ratio's numerator, {null}. Its 95% interval holds the values that a surrogate test of "
        "the whole series does not reject."
    )
