"""Gaussian mixed models for yearly data, fitted by restricted maximum likelihood (REML).

    y[t]         = X[t] beta + Z[t] state[t] + noise[t]       Var(noise[t]) = H[t]
    state[t + 1] = T state[t] + shock[t + 1]                  Var(shock)    = Q

y[t] holds every observation of year t. Years are linked through the state alone, so the cost of
everything is linear in their number. A model is declared, built once, and fitted to any response::

    declared = Declaration(year, fixed, before=ages - 1, after=3)
    terms.independent(declared, declared.variance("cell", 0.01))
    terms.yearly(declared, declared.variance("year", 0.01), declared.correlation("persistence"))
    fitted = fit(declared.build(), y)
    fitted.values["year"], fitted.solution.whiten(columns), fitted.predict(targets)
"""

from yearclass.engine.mixed import terms
from yearclass.engine.mixed.declaration import Declaration
from yearclass.engine.mixed.fitting import Fit, fit
from yearclass.engine.mixed.model import Model
from yearclass.engine.mixed.profile import Profile
from yearclass.engine.mixed.solution import Solution, Targets

__all__ = ["Declaration", "Fit", "Model", "Profile", "Solution", "Targets", "fit", "terms"]
