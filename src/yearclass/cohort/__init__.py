"""The cohort model, which separates survey error from real differences between year classes.

``Indices`` goes in. ``SurveyFit`` answers for the surveys, and ``SurvivalFit`` for survival between
two ages. Both work out an answer when it is first asked for. Everything is on the natural log
scale, limits are 95%, and surveys are numbers: the questions above supply the names and the words.
docs/cohort-model.md has the equations, and the reason for each prior and constant.
"""

from yearclass.cohort.answers import Estimate, Reason, Verdict
from yearclass.cohort.indices import Indices, Series, Shortfall
from yearclass.cohort.surveys import SurveyFit
from yearclass.cohort.survival import SurvivalFit

__all__ = [
    "Estimate",
    "Indices",
    "Reason",
    "Series",
    "Shortfall",
    "SurveyFit",
    "SurvivalFit",
    "Verdict",
]
