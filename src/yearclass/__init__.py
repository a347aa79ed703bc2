"""What fisheries surveys can and cannot show about recruitment, juvenile survival and growth.

The names in ``__all__`` are the whole public interface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from yearclass.errors import AnalysisError, InputError, YearclassError
from yearclass.version import __version__

if TYPE_CHECKING:
    from yearclass.growth.analysis import fit_growth
    from yearclass.growth.power.analysis import growth_power
    from yearclass.papers.analysis import reproduce
    from yearclass.recruitment.forecast.analysis import forecast
    from yearclass.recruitment.power.analysis import stages_power
    from yearclass.recruitment.predictability.analysis import predictability
    from yearclass.recruitment.stages.analysis import compare_stages
    from yearclass.recruitment.variability.analysis import fit_variability
    from yearclass.report.result import Result
    from yearclass.study.analysis import run_study
    from yearclass.study.saved import load
    from yearclass.survival.analysis import fit_survival
    from yearclass.survival.power.analysis import survival_power

__all__ = [
    "AnalysisError",
    "InputError",
    "Result",
    "YearclassError",
    "__version__",
    "compare_stages",
    "fit_growth",
    "fit_survival",
    "fit_variability",
    "forecast",
    "growth_power",
    "load",
    "predictability",
    "reproduce",
    "run_study",
    "stages_power",
    "survival_power",
]

# Imported on first use, so that `yearclass --help` does not wait for pandas or Numba.
_HOMES = {
    "Result": "report.result",
    "compare_stages": "recruitment.stages.analysis",
    "fit_growth": "growth.analysis",
    "fit_survival": "survival.analysis",
    "fit_variability": "recruitment.variability.analysis",
    "forecast": "recruitment.forecast.analysis",
    "growth_power": "growth.power.analysis",
    "load": "study.saved",
    "predictability": "recruitment.predictability.analysis",
    "reproduce": "papers.analysis",
    "run_study": "study.analysis",
    "stages_power": "recruitment.power.analysis",
    "survival_power": "survival.power.analysis",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'yearclass' has no attribute {name!r}")
    return getattr(import_module(f"yearclass.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
