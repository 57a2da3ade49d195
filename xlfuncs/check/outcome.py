"""What a check found."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xlfuncs.files.tables import Column, Table
from xlfuncs.survey.slips import Slip


class Wrong(NamedTuple):
    """One wrong figure."""

    column: Column
    name: str
    written: float
    right: float | None
    places: int


class Verdict(NamedTuple):
    """Of one row. It is correct only if it is `judged` and nothing is wrong."""

    row: int
    """Its index in the table."""
    judged: bool = True
    wrong: tuple[Wrong, ...] = ()
    slips: tuple[Slip, ...] = ()
    other: str = ""
    """The catalogue's key for a fault that is not a slip in a or b."""
    reason: str = ""
    """Why it was not judged."""
    controls: tuple[tuple[str, bool], ...] = ()
    """Rožić's controls by equation number, and whether each holds."""


class Note(NamedTuple):
    """A sentence of the catalogue with its values."""

    key: str
    values: tuple[object, ...] = ()
    alarming: bool = False


@dataclass
class Checked:
    """One pair of columns a and b."""

    table: Table
    columns: dict[str, Column]
    verdicts: dict[int, Verdict] = field(default_factory=dict)
    """By the row's index. Sum rows are here only if they are wrong."""
    notes: list[Note] = field(default_factory=list)
    found: list[dict[str, object]] = field(default_factory=list)
    """Unit, convention and decimals of each kind of row."""
    right: dict[int, tuple[float, float, int]] = field(default_factory=dict)
    """a, b and their decimals."""

    @property
    def faults(self) -> list[Verdict]:
        return sorted(verdict for verdict in self.verdicts.values() if verdict.wrong)

    @property
    def unjudged(self) -> list[Verdict]:
        return sorted(verdict for verdict in self.verdicts.values() if not verdict.judged and not verdict.wrong)

    @property
    def correct(self) -> int:
        return sum(verdict.judged and not verdict.wrong for verdict in self.verdicts.values())

    def name_of(self, index: int) -> str:
        return " – ".join(
            filter(None, (self.columns[role].ids[index] for role in ("station", "id") if role in self.columns))
        )


@dataclass
class Outcome:
    checked: list[Checked]
    passed_over: list[Table]
    """Tables that hold neither coefficients nor points."""

    @property
    def needs_attention(self) -> bool:
        return any(c.faults or c.unjudged or any(note.alarming for note in c.notes) for c in self.checked)
