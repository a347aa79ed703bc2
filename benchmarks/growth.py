"""Refits of the growth model beside SciPy's and R's, on one core and the same simulated problems.

Each problem is one of a randomization test: 12 years by 12 ages and two effects, the second of
them shuffled. SciPy and R start at the estimate, and their model is vectorised over years.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import least_squares
from timing import Measurement, in_r, seconds

from yearclass.growth import kernels, model
from yearclass.papers.shelton_designs import scenario

OURS, THEIRS = 20_000, 200

R = """
residuals <- function(p, second) {
  goal <- p[1] * (1 + p[4] * given$first + p[5] * second)
  size <- matrix(p[1] * (1 - p[2] * exp(-p[3] * 1:12)), 21, 12, byrow = TRUE)
  for (age in 3:12) {
    before <- c(size[1, age - 1], size[-21, age - 1])
    size[, age] <- before + (goal - before) * (1 - exp(-p[3]))
  }
  as.vector(given$root * (given$sizes - size[10:21, ]))
}
all <- function() apply(given$others, 1, function(x) nls.lm(given$start, fn = residuals, second = x)$deviance)
rss <- all()
list(rss = rss, seconds = median(replicate(3, system.time(all())[["elapsed"]])))
"""  # noqa: E501


def measure() -> Iterator[Measurement]:
    rng, stock = np.random.default_rng(0), scenario("standard")
    sample = stock.simulate(rng, 1)
    series = model.standardise(stock.series(sample.columns)[0], stock.used, centre=True)[0]
    sizes, aged = sample.sizes[0], sample.weights[0]
    others = rng.permuted(np.tile(series[1], (OURS, 1)), axis=1)
    fit = model.fit(model.Problem(stock.frame, sizes, aged, series))
    start, root = [fit.linf, fit.a, fit.k, *(fit.linear[2:] / fit.pace)], np.sqrt(aged)
    ages = np.arange(1, 13)

    def residuals(p, second):
        goal, pace = p[0] * (1 + p[3] * series[0] + p[4] * second), 1 - np.exp(-p[2])
        size = np.tile(p[0] * (1 - p[1] * np.exp(-p[2] * ages))[:, None], 22)
        for age in range(2, 12):
            before = size[age - 1, :-1]
            size[age, 1:] = before + (goal - before) * pace
        return (root * (sizes - size[:, 10:].T)).ravel()

    def ours():
        return kernels.refit_with(sizes, aged, series, stock.frame.skip, others)

    def scipy():
        return [2 * least_squares(residuals, start, args=(x,)).cost for x in others[:THEIRS]]

    rss, each = ours()[:THEIRS], seconds(ours) / OURS
    yield Measurement("Growth refit, 12 years x 12 ages, two effects", 1e6 * each, "microseconds")
    np.testing.assert_allclose(rss, scipy(), rtol=1e-6)
    faster = seconds(scipy) / THEIRS / each
    yield Measurement("Growth refits against SciPy's `least_squares`", faster, "times")
    given = {"sizes": sizes, "root": root, "first": series[0], "others": others[:THEIRS]}
    if found := in_r(R, given | {"start": np.array(start)}):
        np.testing.assert_allclose(rss, found["rss"], rtol=1e-6)
        faster = found["seconds"] / THEIRS / each
        yield Measurement("Growth refits against R's `nls.lm`", faster, "times")
