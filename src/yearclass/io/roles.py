"""Which column of a table plays which part."""

from collections.abc import Iterable, Mapping

from yearclass.errors import InputError
from yearclass.io import names, selection
from yearclass.io.cells import Contents, quoted
from yearclass.io.columns import UNNAMED, holds_years
from yearclass.words import listing, suggestion


class Roles:
    """Columns that can be asked for by their part, with a record of those that were."""

    def __init__(self, contents: Contents, chosen: Mapping[str, str]) -> None:
        self._contents = contents
        self._chosen = dict(chosen)
        self._declared = {"recruits": contents.recruits} if contents.recruits else {}
        self._asked: set[str] = set()
        self._used: dict[str, str] = {}
        self._notes = list(contents.notes)

    @property
    def name(self) -> str:
        """The file's name, for messages."""
        return self._contents.name

    @property
    def columns(self) -> list[str]:
        """The names of the columns, in the file's order."""
        return list(self._contents.columns)

    def note(self, sentence: str) -> None:
        """Add a sentence to the record of how the file was read."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def has(self, column: str) -> bool:
        """Whether ``--where`` could mean a column of this table, by its name or its role."""
        role = column in names.ALIASES and (
            column in self._chosen or names.playing(column, self.columns)
        )
        return bool(role or names.matching(column, self.columns))

    def find(
        self, role: str, given: str | None = None, *, aliases: Iterable[str] = ()
    ) -> str | None:
        """The column that the user named for ``role``, or else the one whose name says so."""
        self._asked.add(role)
        if (given := self._chosen.get(role) if given is None else given) is not None:
            found: str | None = self._resolve(str(given))
        else:
            found = self._declared.get(role) or self._by_alias(role, aliases)
        if found is not None:
            self._used[found] = role.replace("_", " ")
        return found

    def chosen(self, role: str) -> str | None:
        """The column that the user named for ``role``, if any."""
        return self.find(role) if role in self._chosen else None

    def require(
        self,
        role: str,
        given: str | None = None,
        *,
        aliases: Iterable[str] = (),
        flag: str | None = None,
    ) -> str:
        """As ``find``, but the column must be there."""
        if (found := self.find(role, given, aliases=aliases)) is None:
            remedy = f"{flag} NAME" if flag else f"--column {role}=NAME"
            raise InputError(
                f"{self.name} has no column for the {role.replace('_', ' ')}. Its columns are "
                f"{listing(map(quoted, self.columns), most=20)}. Name the right one with {remedy}."
            )
        return found

    def _by_alias(self, role: str, aliases: Iterable[str]) -> str | None:
        taken = {c for name in self._chosen.values() for c in names.matching(name, self.columns)}
        found = names.playing(role, [c for c in self.columns if c not in taken], aliases)
        if len(found) > 1:
            raise InputError(
                f"In {self.name}, {listing(map(quoted, found))} could each be the "
                f"{role.replace('_', ' ')}. Choose one, as in "
                f"--column {selection.argument(role, found[0])}."
            )
        if not found and role == "year":
            return self._unnamed_years()
        return found[0] if found else None

    def _unnamed_years(self) -> str | None:
        """R's row names, where they are years and no column has a name that says so."""
        column = self.columns[0]
        if "year_class" in self._chosen or names.playing("year_class", self.columns):
            return None
        if column not in (UNNAMED, "X") or not holds_years(self._contents.columns[column]):
            return None
        self.note(
            "The unnamed first column was read as years. If it holds year classes, pass "
            f"--column {selection.argument('year_class', column)}."
        )
        return column

    def _resolve(self, given: str) -> str:
        found = names.matching(given, self.columns)
        if len(found) > 1:
            raise InputError(
                f"In {self.name}, {quoted(given)} could mean {listing(map(quoted, found), 'or')}. "
                "Give one of these names in full."
            )
        if not found:
            raise InputError(
                f"{self.name} has no column {quoted(given)}. {suggestion(given, self.columns)}"
            )
        return found[0]

    def _plays(self, role: str, column: str) -> bool:
        """Whether a column has been asked for as ``role``, or has a name that says so."""
        return self._used.get(column) == role.replace("_", " ") or bool(
            names.playing(role, [column])
        )
