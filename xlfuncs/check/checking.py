"""From a file's sheets to the verdicts on every table of coefficients in it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from xlfuncs.check.candidates import Candidates, Points, listed_points
from xlfuncs.check.fitting import Reading, readings, rival_of, sample_of, tightest
from xlfuncs.check.geometry import Geometry, Rows
from xlfuncs.check.judging import judge_rows
from xlfuncs.check.options import CONVENTIONS, DISTANCES, ROZIC, Options, stated_unit
from xlfuncs.check.outcome import Checked, Note, Outcome, Verdict
from xlfuncs.check.partial import control_rows
from xlfuncs.check.sums import check_sums, sum_rows
from xlfuncs.check.vocabulary import HEADS, INNER, OUTER
from xlfuncs.errors import XlfuncsError
from xlfuncs.files.tables import Column, Head, Table, UserSheet, find_tables
from xlfuncs.files.tables.heads import plain

_MOST_PAIRS = 12


def check(sheets: Sequence[UserSheet], name: str, options: Options, more_points: Sequence[UserSheet] = ()) -> Outcome:
    if options.sheet is not None and options.sheet not in [sheet.name for sheet in sheets]:
        raise XlfuncsError(f"{name}: has no sheet {options.sheet}; it has {', '.join(sheet.name for sheet in sheets)}")
    tables, others = (
        [t for sheet in some for t in find_tables(sheet, HEADS, ["bearing"])] for some in (sheets, more_points)
    )
    points, outcome = listed_points([*tables, *others]), Outcome([], [])
    for table in (table for table in tables if options.sheet in (None, table.sheet)):
        with np.errstate(all="ignore"):
            pairs = _TableCheck(_with_stated_columns(table, options), name, points, options).pairs()
            found = [checked for checked in pairs if checked.verdicts]
        outcome.checked += found
        if not found and not listed_points([table]):
            outcome.passed_over.append(table)
    if not outcome.checked:
        raise XlfuncsError(f"{name}: no columns of coefficients a and b were found; name them, as in --columns a=D,b=E")
    return outcome


def _with_stated_columns(table: Table, options: Options) -> Table:
    roles = {letter: role for role, letter in options.columns.items()}
    if not roles or not roles.keys() <= {column.letter for column in table.columns}:
        return table
    stated = {role.rstrip("0") for role in roles.values()}
    if stated & {"y", "dy", "bearing"}:
        stated |= {"y", "x", "dy", "dx", "bearing"}

    def head(column: Column) -> Head:
        if role := roles.get(column.letter):
            return Head((role,) if role[0] in "yx" else column.head.parts, role.rstrip("0"))
        return replace(column.head, role="other") if column.head.role in stated else column.head

    return replace(table, columns=[replace(column, head=head(column)) for column in table.columns])


class _TableCheck:
    def __init__(self, table: Table, name: str, points: Points, options: Options) -> None:
        self._table, self._options, self._place = table, options, f"{name}: {table.place}"
        self._candidates = Candidates(table, points, options.angles)
        self._inner = _inner_rows(table)
        self._sums = cache(partial(sum_rows, table))

    def pairs(self) -> Iterator[Checked]:
        table = self._table
        for a, b in zip(table.having("a"), table.having("b"), strict=False):
            yield self._checked(a, b, self._ranked(a, b))
        if table.having("a") and table.having("b"):
            return
        free = [c for c in table.columns if c.is_numeric and c.head.role in ("", "a", "b", "control")]
        # From the right: a direction's dy and dx follow from its a and b just as well, but stand before them.
        pairs = list(itertools.pairwise(free))[::-1][:_MOST_PAIRS]
        ranked = sorted(
            (r for a, b in pairs for r in self._ranked(a, b, sure=False)),
            key=lambda r: (-len(r.agreeing), r.convention != ROZIC),
        )
        if ranked:
            yield self._checked(ranked[0].a, ranked[0].b, ranked)
        elif len(pairs) == 1 and _are_unit_vectors(*pairs[0]):
            yield self._checked(*pairs[0], [])

    def _complete_rows(self, a: Column, b: Column) -> Rows:
        complete = np.isfinite(a.numbers + b.numbers)
        complete[self._sums(a, b)] = False
        return np.flatnonzero(complete)

    def _ranked(self, a: Column, b: Column, sure: bool = True) -> list[Reading]:
        """The readings of the heads' geometry, or failing that of any. Without `sure`, a and b are a guess too."""
        rows = self._complete_rows(a, b)
        sample = sample_of(rows if self._inner[rows].all() else rows[~self._inner[rows]])
        named = readings(a, b, self._candidates.by_heads(a, b), sample, self._options)
        if named and self._agreeing(named) >= (len(sample) / 4 if sure else max(len(sample) / 2, 2)):
            return named
        stated = self._options.columns.keys() - {"a", "b", "id", "station"}
        others = itertools.chain(() if stated else self._candidates.by_numbers(a, b), self._candidates.bearings_alone())
        guessed = readings(a, b, others, sample[:: len(sample) // 60 + 1], self._options)
        if guessed and self._agreeing(guessed) >= max(min(len(sample), 60) / 2.5, 2):
            return guessed
        return named if sure and named and (2 * named[0].halves >= len(sample) or self._options.unit) else []

    @staticmethod
    def _agreeing(ranked: Sequence[Reading]) -> int:
        """Rows that the best reading of directions or that of distances explains."""
        best = {reading.unit == DISTANCES: reading.agreeing for reading in reversed(ranked)}
        return len(frozenset().union(*best.values()))

    def _checked(self, a: Column, b: Column, ranked: Sequence[Reading]) -> Checked:
        table, rows = self._table, self._complete_rows(a, b)
        if ranked and (rival := rival_of(ranked)):
            raise XlfuncsError(f"{self._place}: two readings fit; choose one:\n  {ranked[0]}\n  {rival}")
        best = tightest(ranked) if ranked else None
        geometry = best.geometry if best else next(self._candidates.by_heads(a, b), None)
        ids = {role: table.having(role)[0] for role in ("station", "id") if table.having(role)}
        if not ids and not table.columns[0].is_numeric:
            ids = {"id": table.columns[0]}
        checked = Checked(table, ids | dict(geometry.columns if geometry else {}) | {"a": a, "b": b})
        if best:
            checked.notes += [Note(key, (value,)) for key, value in best.geometry.facts.items()]
            rows = rows[best.geometry.known[rows]]
            for inner in (False, True):
                if (own := rows[self._inner[rows] == inner]).size:
                    self._judge(checked, best, own, inner)
        elif geometry is None and rows.size:
            control_rows(checked, self._candidates.bearings_alone(), rows, self._options)
        elif geometry and geometry.known[rows].any():
            columns = ", ".join(f"{role} = {column}" for role, column in checked.columns.items())
            raise XlfuncsError(
                f"{self._place}: a and b fit the geometry in no known unit or convention ({columns}); "
                "state --columns and --unit"
            )
        check_sums(checked, self._sums(a, b))
        self._list_unjudged(checked, geometry)
        return checked

    def _judge(self, checked: Checked, best: Reading, rows: Rows, inner: bool) -> None:
        def best_for(some: Rows, distances: bool) -> Reading | None:
            found = readings(
                best.a, best.b, [replace(best.geometry, settled=(True, True))], sample_of(some), self._options
            )
            return next((r for r in found if (r.unit == DISTANCES) == distances and r.agreeing), None)

        main = (inner and best_for(rows, best.unit == DISTANCES)) or best
        kinds, rest = [main], rows[~main.fits(rows)]
        other = best_for(rest, main.unit != DISTANCES) if rest.size else None
        if other and (
            len(other.agreeing) > max(1, min(len(rest), 240) / 5) or other.convention in (ROZIC, main.convention)
        ):
            kinds.append(other)
        judge_rows(checked, kinds, rows, self._options.decimals)
        for reading in kinds:
            # At the new point itself, the bearing naturally runs the other way.
            if reading.convention not in (ROZIC, self._options.convention, "reversed" * inner):
                checked.notes.append(Note("convention", (CONVENTIONS[reading.convention], reading.convention), True))
            stated = stated_unit(plain(best.a.head.text))
            if stated and reading.unit not in (stated, DISTANCES, self._options.unit):
                checked.notes.append(Note("other_unit", (stated, reading.unit), True))

    def _list_unjudged(self, checked: Checked, geometry: Geometry | None) -> None:
        a, b = checked.columns["a"], checked.columns["b"]
        figures = [column for role, column in checked.columns.items() if role not in ("id", "station")]
        in_use = np.any([column.filled for column in figures], axis=0)
        if geometry and "id" in geometry.columns:
            in_use |= geometry.known
        in_use[self._sums(a, b)] = False
        for row in (row for row in np.flatnonzero(in_use).tolist() if row not in checked.verdicts):
            if geometry and geometry.facts.get("new_point") == f"{figures[0].letter}{self._table.rows[row]}":
                continue
            lacking = [
                c for c in figures if np.isnan(c.numbers[row]) and (c.head.role != "bearing" or not c.filled[row])
            ]
            reasons = [f"{column.letter}{self._table.rows[row]} {column.problem(row)}" for column in lacking]
            reason = (
                (geometry and geometry.gaps.get(row))
                or "; ".join(reasons)
                or "the two points coincide, or one is not named"
            )
            checked.verdicts[row] = Verdict(row, False, reason=reason)


def _inner_rows(table: Table) -> np.ndarray:
    """Rows of inner directions, by a column that says so or by the last remark above them."""
    inner = np.zeros(len(table.rows), dtype=bool)
    for number, cells in table.notes.items():
        text = plain(" ".join(map(str, cells))[:200])
        if bool(INNER.search(text)) != bool(OUTER.search(text)):
            inner[np.searchsorted(table.rows, number) :] = bool(INNER.search(text))
    for column in table.having("kind"):
        inner |= [bool(INNER.search(plain(name))) for name in column.ids]
    return inner


def _are_unit_vectors(a: Column, b: Column) -> bool:
    misses = np.abs(np.hypot(a.numbers, b.numbers) - 1)
    return bool(np.isfinite(misses).any() and np.nanmedian(misses) < 0.01)
