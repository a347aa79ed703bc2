"""What is to be explained: its data for any run of years, and the words that go with it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from yearclass import limits
from yearclass.drivers.response import Response
from yearclass.drivers.statistic import FEWEST_DF, FEWEST_YEARS
from yearclass.errors import InputError, YearclassError
from yearclass.findings import FACTOR
from yearclass.result import Check
from yearclass.words import spans


class Obstacle(NamedTuple):
    """Why the data cannot tell: the name of a check, a clause for the headline, and a message."""

    name: str
    briefly: str
    message: str


@dataclass(frozen=True, eq=False)
class Subject:
    """Recruitment, survival or growth. Effects are on logs, or in percent if ``unit`` says so."""

    of: str
    noun: str
    """As it opens a sentence, but for the capital: ``survival from age 1 to 3``."""
    whole: Response
    between: Callable[[float, float], Response | None]
    """The response fitted afresh to these years and those between, if there are any."""
    lags: Sequence[int]
    """The default."""
    lags_mean: str
    """A sentence on what the lags count from, and why the default is as it is."""
    origin: str
    """What a lag counts back from, to follow ``the year before``."""
    model: str
    """Sentences for the methods."""
    unit: str = FACTOR
    time: str = "year"
    own: Sequence[str] = ()
    """The columns that hold the response, and so are no candidates."""
    checks: Sequence[Check] = ()
    obstacle: Obstacle | None = None
    between_surveys: int = 0
    """For a ratio of two survey indices, the years between them."""
    settings: Mapping[str, Any] = field(default_factory=dict)

    def natural(self, effect: np.ndarray | float) -> np.ndarray:
        """An effect in ``unit``."""
        return np.exp(np.clip(effect, -700, 700)) if self.unit == FACTOR else np.asarray(effect)

    def part(self, first: float = -np.inf, last: float = np.inf) -> Response | None:
        """The response in some of the years, unless they are too few to fit."""
        try:
            response = self.between(first, last)
        except YearclassError:
            return None
        return response if response and _long_enough(response) and response.varies else None


def _long_enough(response: Response) -> bool:
    """Whether a driver can be tested."""
    return response.years.size >= FEWEST_YEARS and response.df >= FEWEST_DF


def response_since(subject: Subject, since: int | None) -> Response:
    """The response that is to be searched."""
    whole, has = subject.whole, f"The data on {subject.of} cover {spans(subject.whole.years)}"
    if whole.years.size > limits.DRIVER_YEARS:
        raise InputError(f"{has}, past the limit of {limits.DRIVER_YEARS} years. Use fewer.")
    if not _long_enough(whole):
        raise InputError(f"{has}, which is too few years to test a driver. Add years.")
    if not whole.varies:
        raise InputError(
            f"The data on {subject.of} do not vary about their trend, so there is nothing for a "
            "driver to explain. Check the columns."
        )
    if since is None:
        return whole
    if (later := subject.part(first=since)) is None:
        raise InputError(
            f"--since is {since}, which leaves too little to test: at least {FEWEST_YEARS} years "
            f"are needed. {has}. Give an earlier year."
        )
    return later
