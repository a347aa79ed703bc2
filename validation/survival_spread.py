"""Do the mortality curve's limits for ``survival differs`` hold? Simulated series, as the paper's.

python validation/survival_spread.py [SERIES]
"""

import sys

import numpy as np

from yearclass.engine.runner import open_runner
from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.survival.bootstrap import Ratio
from yearclass.survival.model import AGE_DEPENDENT, Model
from yearclass.survival.mortality import early_loss
from yearclass.survival.procedure import Procedure
from yearclass.survival.spread import spread

AGES, SHAPE, EARLY, LATE, ERROR = (0.4, 3.0), 3.0, 10.0, 0.4, 0.5

if __name__ == "__main__":
    series = int(sys.argv[1]) if sys.argv[1:] else 1000
    design, rng = stand_in.design(), np.random.default_rng(0)
    ratio = Ratio(Model.one(design, AGE_DEPENDENT), Model.each(design, AGE_DEPENDENT))
    loss = early_loss(design.age, design.youngest, SHAPE)
    share = loss / np.ptp(early_loss(np.array(AGES), design.youngest, SHAPE))
    print("| True SD of log survival | Median estimate | Covered |\n| --- | --- | --- |")
    with open_runner(0, 1, None, None) as runner:
        procedure = Procedure(runner, 399)
        for true in (0.5, 1.0, 2.0):
            found = []
            for _ in range(series):
                own = rng.normal(0, true, design.years.size)[design.cohort] * share
                y = (
                    own
                    - EARLY * loss
                    - LATE * design.age
                    + rng.normal(0, ERROR / design.weight**0.5)
                )
                fits = ratio.reduced.fit(y), ratio.full.fit(y)
                found.append(spread(*fits, procedure.test(ratio, y), AGES))
            estimate, low, high = np.array(found).T
            covered = np.mean((low <= true) & (true <= high))
            print(f"| {true} | {np.median(estimate):.2f} | {covered:.1%} |", flush=True)
