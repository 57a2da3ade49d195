"""An adjusted network as rows of cells. Coordinates and their errors are metres."""

from typing import TYPE_CHECKING, Any

import numpy as np

from xlfuncs.functions.cells import FAILED
from xlfuncs.language import Words
from xlfuncs.network.model import HEIGHT, PLANE, Kind, Role

if TYPE_CHECKING:
    from xlfuncs.network.results import Adjusted

POINT_RESULTS = ("id", "y", "x", "h", "my", "mx", "mh", "major", "minor", "axis", "given", "remark")
RESIDUAL_RESULTS = ("sigma", "residual", "redundancy", "standardised", "verdict")
SUMMARY = (
    "used",
    "unknowns",
    "defect",
    "dof",
    "m0",
    "m0_low",
    "m0_high",
    "largest",
    "critical",
    "blunders",
    "set_aside",
    "undetermined",
    "likeliest",
)
_HARMLESS = ("switched_off", "lone_direction")


def point_rows(adjusted: "Adjusted", words: Words) -> list[tuple[Any, ...]]:
    network = adjusted.network
    figures = np.column_stack([adjusted.coordinates[:, [1, 0, 2]], adjusted.errors[:, [1, 0, 2]], *adjusted.ellipses])
    rows = []
    for point, (name, values) in enumerate(zip(network.names, figures.tolist(), strict=True)):
        causes = dict.fromkeys(adjusted.lost[point, part] for part in (PLANE, HEIGHT) if (point, part) in adjusted.lost)
        remark = f"{FAILED} " * bool(causes) + "; ".join(why.text(words.label) for why in causes)
        rows.append((name, *values, float(network.roles[point, PLANE] == Role.FIXED), remark))
    return rows


def in_sheet_units(adjusted: "Adjusted") -> Any:
    """For each observation, the factor to seconds or millimetres."""
    return np.where(adjusted.network.observations["kind"] <= Kind.ZENITH, 1, 1000)


def residual_rows(adjusted: "Adjusted", words: Words) -> list[tuple[Any, ...]]:
    """One for each observation."""
    factors = in_sheet_units(adjusted)
    verdicts = [
        words.label("holds" if tested else "not_controlled") for tested in np.isfinite(adjusted.normalised).tolist()
    ]
    for row, why in adjusted.set_aside.items():
        verdicts[row] = f"{FAILED} " * (why not in _HARMLESS) + words.label(f"aside.{why}")
    for rank, (row, _, size) in enumerate(adjusted.blunders, 1):
        verdicts[row] = f"{FAILED} {words.label('blunder').format(rank, round(size * factors[row]))}"
    figures = (adjusted.sigmas * factors, adjusted.residuals * factors, adjusted.redundancy, adjusted.standardised)
    return list(zip(*(column.tolist() for column in figures), verdicts, strict=True))


def summary(adjusted: "Adjusted", words: Words) -> tuple[Any, ...]:
    tested = np.abs(adjusted.standardised[np.isfinite(adjusted.standardised)])
    likeliest = [adjusted.network.described(blunder.row).partition(" ") for blunder in adjusted.blunders[:1]]
    return (
        len(adjusted.solution.equations.rows),
        adjusted.solution.equations.count,
        adjusted.defect,
        adjusted.dof,
        adjusted.m0,
        *(adjusted.m0_bounds or (None, None)),
        *((float(tested.max()), adjusted.critical) if tested.size else (None, None)),
        len(adjusted.blunders) if tested.size else None,
        sum(why not in _HARMLESS for why in adjusted.set_aside.values()),
        len({point for point, _ in adjusted.lost}),
        "".join(f"{words.label(f'kind.{kind}', kind)} {ends}" for kind, _, ends in likeliest)[:250],
    )
