"""Ranges that feed one long computation, which several calls then share."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, wraps
from typing import Any, TypeAlias, TypeVar

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import Block, Fault

Rows: TypeAlias = tuple[tuple[Any, ...], ...]
"""Values as read: None for an empty cell, a `Fault` for an unusable one."""
Result = TypeVar("Result")


def as_rows(block: Block) -> Rows | None:
    """None for a range that is wholly empty."""
    if block.empty.all():
        return None
    values = block.values.astype(object)
    values[block.empty] = None
    for place, fault in block.faults.items():
        values[place] = fault
    return tuple(map(tuple, values.tolist()))


def filled_rows(rows: Rows | None, argument: str, columns: Sequence[str]) -> Iterator[tuple[int, tuple[Any, ...]]]:
    """Each row in use with its index, padded to all the columns. The first unusable cell stops it."""
    if rows and len(rows[0]) > len(columns):
        raise InputError(argument, f"has at most the columns {', '.join(columns)}")
    for index, row in enumerate(rows or ()):
        if row.count(None) < len(row):
            if Fault in map(type, row):
                name, fault = next(
                    (name, cell) for name, cell in zip(columns, row, strict=False) if type(cell) is Fault
                )
                raise InputError(argument, f"{name}: {fault.text.removeprefix('#')}", index)
            yield index, row + (None,) * (len(columns) - len(row))


def shared(compute: Callable[..., Result]) -> Callable[..., Result]:
    """Remembers the last results and refusals by their inputs, so that a result can never be stale."""

    @lru_cache(2)
    def attempt(*arguments: Any) -> Result | InputError:
        try:
            return compute(*arguments)
        except InputError as error:
            return error.with_traceback(None)

    @wraps(compute)
    def remembered(*arguments: Any) -> Result:
        if isinstance(result := attempt(*arguments), InputError):
            raise result
        return result

    return remembered


def fitted(table: list[tuple[Any, ...]], rows: float | None, width: int) -> list[tuple[Any, ...]]:
    """Padded to the rows that the sheet has for it. Rows that do not fit must not vanish."""
    if rows is not None and not len(table) <= rows <= 1_048_576:
        raise InputError("rows", f"the results need {len(table)} rows, not {rows:g}; lengthen the form")
    return table + [(None,) * width] * (max(int(rows or 0), 1) - len(table))
