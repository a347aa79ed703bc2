"""Effects as the user types them: a column, a ratio, a product or a log. Parsed, never run."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io.names import LOG_BASES

_LOG = re.compile(r"(log10|log2|log|ln)\s*\(", re.IGNORECASE)
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)(e[-+]?\d+)?(?![\w.])", re.IGNORECASE)
_NAME = re.compile(r"`([^`]+)`|(\w[\w.]*(?: +\w[\w.]*)*)")
_DEEPEST = 10
_STEP = 1e-20
RESERVED = ("linf", "a", "k")
"""The parameters of the growth curve. An effect with such a name is written in brackets."""


@dataclass(frozen=True)
class Log:
    """The logarithm of a product, to a ``base``."""

    of: Product
    base: float


Factor = str | float | Log


@dataclass(frozen=True)
class Product:
    """The factors ``above`` the line, divided by those ``below``. A text is a column's name."""

    above: tuple[Factor, ...]
    below: tuple[Factor, ...] = ()

    @property
    def columns(self) -> list[str]:
        names = []
        for factor in self.above + self.below:
            if isinstance(factor, Log):
                names += factor.of.columns
            elif isinstance(factor, str):
                names.append(factor)
        return list(dict.fromkeys(names))

    def values(self, columns: Mapping[str, np.ndarray]) -> np.ndarray:
        """The product's values, NaN or infinite where it is not defined."""
        result = np.ones(next(iter(columns.values())).shape)
        with np.errstate(all="ignore"):
            for operation, factors in ((np.multiply, self.above), (np.divide, self.below)):
                for factor in factors:
                    result = operation(result, _value(factor, columns))
        return result

    @property
    def in_logs(self) -> list[str]:
        """The columns whose logarithm is taken, which therefore cannot be negative."""
        logs = [factor for factor in self.above + self.below if isinstance(factor, Log)]
        return [name for log in logs for name in log.of.columns]

    def errors(self, columns: Mapping[str, np.ndarray], se: Mapping[str, np.ndarray]) -> np.ndarray:
        """The product's standard error by the delta method, the columns' being independent.

        se^2 = sum over columns of (df/dx)^2 se(x)^2. A complex step, Im f(x + ih) / h, gives each
        derivative exactly. An error that is not stated counts as 0.
        """
        defined = np.isfinite(self.values(columns))
        variance = np.zeros(defined.shape)
        for name in self.columns:
            stepped = {**columns, name: columns[name] + 1j * _STEP * np.nan_to_num(se[name])}
            variance += (np.where(defined, np.imag(self.values(stepped)), 0) / _STEP) ** 2
        return np.sqrt(variance)


def _value(factor: Factor, columns: Mapping[str, np.ndarray]) -> np.ndarray | float:
    if isinstance(factor, Log):
        return np.log(factor.of.values(columns)) / np.log(factor.base)
    return columns[factor] if isinstance(factor, str) else factor


@dataclass(frozen=True)
class Effect:
    """An effect, under the name that the user typed."""

    text: str
    product: Product

    @property
    def columns(self) -> list[str]:
        return self.product.columns

    @property
    def logged(self) -> Product | None:
        """What the effect is the log of, if it is one."""
        first, *rest = self.product.above + self.product.below
        return first.of if isinstance(first, Log) and not rest else None

    def split(self, effects: Sequence[Effect]) -> tuple[Product, Product] | None:
        """The two sides of a ratio or its log, if the numerator appears nowhere else."""
        ratio = self.logged or self.product
        above, below = Product(ratio.above), Product(ratio.below)
        elsewhere = below.columns + [c for e in effects if e is not self for c in e.columns]
        if above.columns and below.columns and not set(above.columns) & set(elsewhere):
            return above, below
        return None


def parse_all(texts: str | Sequence[str] | None, known: Sequence[str] = ()) -> list[Effect]:
    """Every ``--effect``. A name in ``known`` is taken whole, whatever signs it holds."""
    given = [str(text) for text in options.several(texts)]
    if len(given) > limits.EFFECTS:
        raise InputError(f"{len(given)} effects are over the limit of {limits.EFFECTS}. Use fewer.")
    effects = [_Parser(text, known).effect() for text in given]
    for effect in effects:
        if given.count(effect.text) > 1:
            raise InputError(f"--effect {effect.text!r} is given twice. Give it once.")
        if effect.text in RESERVED:
            raise InputError(
                f"--effect {effect.text!r} has the name of a parameter of the curve. "
                f"Write it as ({effect.text})."
            )
    return effects


class _Parser:
    def __init__(self, text: str, known: Sequence[str]) -> None:
        self.text, self.rest = text, text.strip()
        self.known = sorted(filter(None, known), key=len, reverse=True)

    def effect(self) -> Effect:
        if len(self.text) > limits.EFFECT_CHARACTERS:
            raise InputError(
                f"An --effect of {len(self.text):,} characters is over the limit of "
                f"{limits.EFFECT_CHARACTERS}. Compute it as a column of the covariates instead."
            )
        product = self._product(0)
        if self.rest:
            raise self._error(f"cannot be read from {self.rest!r} on")
        if not product.columns:
            raise self._error("names no column")
        return Effect(self.text, product)

    def _product(self, depth: int) -> Product:
        if depth > _DEEPEST:
            raise self._error(f"is over the limit of {_DEEPEST} nested brackets")
        above: tuple[Factor, ...] = ()
        below: tuple[Factor, ...] = ()
        sign = "*"
        while True:
            part = self._factor(depth)
            above += part.above if sign == "*" else part.below
            below += part.below if sign == "*" else part.above
            if not self.rest.startswith(("*", "/")):
                return Product(above, below)
            sign = self._take(1)

    def _factor(self, depth: int) -> Product:
        for name in self.known:
            whole = self.rest.startswith(name) and self.rest[len(name) :].lstrip()[:1] in "*/)"
            if whole and not _NUMBER.fullmatch(name):
                return Product((self._take(len(name)),))
        log = _LOG.match(self.rest)
        if log or self.rest.startswith("("):
            self._take(log.end() if log else 1)
            inner = self._product(depth + 1)
            if self._take(1) != ")":
                raise self._error("has a bracket that holds more than a product or is not closed")
            return Product((Log(inner, LOG_BASES[log[1].lower()]),)) if log else inner
        if number := _NUMBER.match(self.rest):
            return Product((float(self._take(number.end())),))
        if word := _NAME.match(self.rest):
            self._take(word.end())
            return Product((word[1] or word[2],))
        raise self._error(f"needs a column at {self.rest!r}" if self.rest else "ends too early")

    def _take(self, count: int) -> str:
        taken, self.rest = self.rest[:count], self.rest[count:].lstrip()
        return taken

    def _error(self, problem: str) -> InputError:
        return InputError(
            f"--effect {self.text!r} {problem}. Give a column, a ratio (capelin/cod), a product "
            "(prey*temp) or a log (log(prey)); compute anything else as a column first."
        )
