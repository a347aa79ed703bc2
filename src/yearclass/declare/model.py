"""The declaration of an option, and of an analysis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from yearclass.declare.kinds import Kind

TOPICS = START, RECRUITMENT, SURVIVAL, GROWTH, DRIVERS, PLANNING = (
    "Getting started",
    "Recruitment",
    "Surveys and survival",
    "Growth",
    "Searching the environment",
    "Planning and checking",
)
"""The headings under which analyses are offered, in order."""


@dataclass(frozen=True)
class Option:
    """An argument of a function, which is also a flag and a key of a study file."""

    name: str
    kind: Kind
    help: str
    metavar: str | None = None
    default: Any = None
    group: str | None = None
    """The heading of a rare option. Those that most users need have none."""
    required: bool = False
    of_the_machine: bool = False
    """Whether this says only where the work runs, and so belongs in no study or result."""

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    def checked(self, value: Any, called: str | None = None) -> Any:
        """``value`` as the analysis takes it. An error names the flag, or what it is ``called``."""
        if value is None and self.default is None:
            return None
        return self.kind.check(called or self.flag, value)


@dataclass(frozen=True)
class Analysis:
    """A public function, which is also a command and a section of a study file.

    ``package`` holds the function in ``analysis.py``, and its ``LAYOUT`` in ``figures.py``.
    """

    command: str
    function: str
    package: str | None
    topic: str
    question: str
    argument: Option
    """The one that is given by position."""
    options: Sequence[Option]
    needs_one_of: Sequence[str] = ()
    """Options of which one must be given, where the argument is not required."""
    follows: str | None = None
    """The command whose result may stand in for the argument, bringing its options with it."""

    @property
    def all_options(self) -> dict[str, Option]:
        """The argument and then the options, by name."""
        return {option.name: option for option in (self.argument, *self.options)}

    def load(self) -> Callable[..., Any]:
        """The function, which is imported only now."""
        return getattr(import_module(f"{self.package}.analysis"), self.function)

    def layout(self) -> Any:
        """How its results are presented."""
        return import_module(f"{self.package}.figures").LAYOUT
