"""Each year class's log survival over the span: its n at the end, less its n at the start."""

from dataclasses import replace

import numpy as np

from yearclass.cohort.answers import ByYearClass, Estimate, Z
from yearclass.cohort.evidence import Evidence
from yearclass.engine.mixed import fit


def shrunk(evidence: Evidence, *, slopes: bool, trend: bool) -> ByYearClass:
    """Drawn towards the typical survival, or towards what density dependence and a trend imply."""
    stretch = evidence.stretch
    years, start, end = stretch.year_classes, stretch.from_age, stretch.to_age
    effects = fixed = None
    if trend:
        effects = ((stretch.data.year_class - years.mean()) * stretch.lived)[:, None]
    model = evidence.model(slopes, effects)
    if trend:
        fixed = np.zeros((years.size, model.fixed.shape[1]))
        fixed[:, 0] = years - years.mean()  # The effects come first among the coefficients.
    change = {model.state(end): 1.0, model.remembered(start, end): -1.0}
    earlier = (evidence.slope if slopes else evidence.mortality).best.values
    fitted = fit(model.declared.build(), stretch.data.log_index, start=earlier, tolerance=1e-2)
    targets = model.targets(years + end, change, fixed)
    mean, variance = fitted.predict(targets, fitted.draws(np.random.default_rng(0), 8))
    return ByYearClass(years, mean, np.sqrt(variance))


def widened(found: ByYearClass, spread: Estimate) -> ByYearClass:
    """For where no difference is shown. ``spread`` is the SD of survival between year classes.

    A fit's limits suppose that its SD is right, and vanish as that nears zero. These reach at least
    as far as the SD's upper limit, and add the doubt about the SD.
    """
    least, doubt = spread.high / Z, (spread.high - spread.estimate) / Z
    return replace(found, se=np.hypot(np.maximum(found.se, least), doubt))
