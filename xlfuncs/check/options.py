"""What the user may state instead of leaving it to be found: units, sign conventions and columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from xlfuncs.notation.angles import Unit
from xlfuncs.survey._values import Values
from xlfuncs.survey.slips import Expected

_CC = 1 / 0.324
_LENGTHS = {"m": 1, "dm": 0.1, "cm": 0.01, "mm": 0.001}

DISTANCES = "distance"
UNITS: dict[str, float | None] = {
    DISTANCES: None,
    **{f"s/{name}": per for name, per in _LENGTHS.items()},
    **{f"cc/{name}": per * _CC for name, per in _LENGTHS.items()},
}
"""Each with the factor on seconds per metre. A distance's coefficients have no unit."""

ROLES = ("id", "station", "a", "b", "y0", "x0", "y", "x", "dy", "dx", "bearing", "distance")


class Convention(NamedTuple):
    """How a sheet writes Rožić's a and b: first exchanged, then signed."""

    swapped: bool
    sign_a: int
    sign_b: int

    def written(self, right: Expected) -> Expected:
        a, b, slack_a, slack_b = (right.b, right.a, right.slack_b, right.slack_a) if self.swapped else right
        return Expected(self.sign_a * a, self.sign_b * b, slack_a, slack_b)

    def as_rozic(self, a: Values, b: Values) -> tuple[Values, Values]:
        return (self.sign_b * b, self.sign_a * a) if self.swapped else (self.sign_a * a, self.sign_b * b)

    def __str__(self) -> str:
        names = "ba" if self.swapped else "ab"
        return ", ".join("−" * (sign < 0) + name for sign, name in zip(self[1:], names, strict=True))


ROZIC = "rozic"
_SIGNS = {"": (1, 1), "reversed": (-1, -1), "minus-a": (-1, 1), "minus-b": (1, -1)}
CONVENTIONS = {
    "-".join(filter(None, ("swapped" * swapped, name))) or ROZIC: Convention(swapped, *signs)
    for swapped in (False, True)
    for name, signs in _SIGNS.items()
}


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """Column letters by role."""
    unit: str | None = None
    convention: str | None = None
    angles: Unit | None = None
    decimals: int | None = None


def stated_unit(text: str) -> str | None:
    """The unit that a head names, in its plain spelling."""
    found = re.search(r'(cc|"|\bs|se[ck]\w*) ?(?:/|po|per) ?([dcm]?m)\b', text)
    return found and f"{'cc' if found[1] == 'cc' else 's'}/{found[2]}"
