"""How often a true value is taken for a code for missing, and how often a code is missed.

    python validation/codes.py

Every column here is simulated. It is judged as drawn, and again with a code added 1 to 3 times.
"""

from collections import Counter

import numpy as np

from yearclass.io.codes import Column, Verdict, judge

COLUMNS = 5000
# For each kind of column: whether it can be negative, a draw of n values, and a usual code.
KINDS = {
    "Counts, log SD 1": (False, lambda r, n: r.lognormal(r.uniform(0, 8), 1, n).round(), 99999),
    "Counts, log SD 2": (False, lambda r, n: r.lognormal(r.uniform(0, 8), 2, n).round(), -9999),
    "Indices": (False, lambda r, n: r.lognormal(r.uniform(-1, 4), 1, n).round(1), 9999),
    "Lengths": (False, lambda r, n: r.lognormal(np.log(r.uniform(15, 70)), 0.3, n).round(), 999),
    "Temperatures": (True, lambda r, n: r.normal(r.uniform(-1, 15), 1.5, n).round(1), 99.9),
    "Climate indices": (True, lambda r, n: r.standard_t(5, n).round(2), -9.99),
}


def main() -> None:
    rng = np.random.default_rng(0)
    print("| Column | Values | Taken | Doubted | Code found | Code doubted | Code missed |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for kind, (signed, draw, code) in KINDS.items():
        for size in (15, 40, 400):
            about = Column(kind, signed)
            clean, coded = Counter(), Counter()
            for _ in range(COLUMNS):
                values = draw(rng, size)
                clean.update(set(judge(values, about).values()))
                coded[judge(np.append(values, [code] * rng.integers(1, 4)), about)[code]] += 1
            counts = [clean[Verdict.CODE], clean[Verdict.DOUBTED]]
            counts += [coded[Verdict.CODE], coded[Verdict.DOUBTED], coded[Verdict.VALUE]]
            print(f"| {kind} | {size} | {' | '.join(f'{count:,}' for count in counts)} |")


if __name__ == "__main__":
    main()
