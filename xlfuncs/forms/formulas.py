"""A page's formulas with their cells filled in, and the status line that watches over them."""

import re
from collections.abc import Iterator, Sequence

from xlfuncs.files.xlsx.addresses import Area, cell_name, sheet_prefix
from xlfuncs.forms.common import ANGLE_UNIT, HEAD
from xlfuncs.forms.description import Block, Controls, Fields, Input, Matrix, Table
from xlfuncs.forms.plan import FIRST_COLUMN, STATUS_ROW, Plan, Step, joined
from xlfuncs.forms.stamp import STATUS
from xlfuncs.functions.cells import FAILED
from xlfuncs.functions.declaration import literal
from xlfuncs.language import Words

_PLACEHOLDER = re.compile(r"\{(@[\w.]*|[a-z][\w.:]*)\}")
_A_MESSAGE = '"#*: *"'


class Formulas:
    """`others` are the pages on which a placeholder is sought when this one lacks it."""

    def __init__(self, plan: Plan, others: Sequence[Plan], words: Words) -> None:
        self._plan, self._others, self._words = plan, others, words
        statuses = [
            sheet_prefix(other.title) + other.shown[STATUS].text(True)
            for other in others
            if other is not plan and other.page.headed
        ]
        self._shorthands = {
            "unit": f"{{{ANGLE_UNIT.key}.unit}}",
            "points": f"{{{plan.page.point_list}.id:mx}}",
            "adjustment": plan.page.adjustment,
            "failing_pages": "+".join(f'(LEFT({status},1)="{FAILED}")' for status in statuses),
        }
        self._blocked = _cell(STATUS_ROW, plan.working)

    def __iter__(self) -> Iterator[tuple[Area, str, bool]]:
        """The cells, the text, and whether it is an array formula."""
        for step in self._plan.steps:
            yield step.area, self.filled(step.template, step.block), step.array
        for shown, working in self._plan.copies:
            for cell, source in zip(shown.cells(), working.cells(), strict=True):
                yield _cell(*cell), f'IFERROR({cell_name(*source)},"")', False
        if self._plan.repeats_head:
            first = self._others[0]
            for name in (f"{HEAD.key}.{entry.key}" for entry in HEAD.entries):
                yield self._plan.shown[name], f'{sheet_prefix(first.title)}{first.shown[name].text(True)}&""', False
        if self._plan.page.headed:
            yield from ((cell, formula, "MATCH(TRUE" in formula) for cell, formula in self._status())

    def filled(self, template: str, block: Block) -> str:
        return _PLACEHOLDER.sub(lambda match: self._meaning(match[1], block), template)

    def _meaning(self, placeholder: str, block: Block) -> str:
        if placeholder == "blocked":
            return self._blocked.text()
        if placeholder.startswith("@"):
            return self._text(placeholder[1:]) if placeholder[1:] else literal(self._words.language)
        if placeholder in self._shorthands:
            return self.filled(self._shorthands[placeholder], block)
        parts = placeholder.split(".")
        row = int(parts.pop()) if parts[-1].isdigit() else None
        owner = parts[0] if len(parts) > 1 else block.key
        for plan in (self._plan, *self._others):
            if area := _find(plan, owner, parts[-1]):
                if row is not None:
                    area = area._replace(top=area.top + row - 1, bottom=area.top + row - 1)
                return area.text() if plan is self._plan else sheet_prefix(plan.title) + area.text(absolute=True)
        raise KeyError(f"{self._plan.page.key}: {{{placeholder}}} is unknown, or its cells are not neighbours")

    def _text(self, key: str, before: str = "", after: str = "") -> str:
        return literal(before + self._words.label(key) + after)

    def _status(self) -> Iterator[tuple[Area, str]]:
        """Row 1 of the working cells holds each formula's first message, and row 2 each block's first gap."""
        plan = self._plan
        started = _cell(STATUS_ROW, plan.working + 1)
        # A control only repeats a message, so it is asked last.
        watched = sorted(
            (step for step in plan.steps if step.watched), key=lambda step: isinstance(step.block, Controls)
        )
        messages = [self._first_message(step, started.text()) for step in watched]
        gaps = [gap for block in plan.page.blocks for gap in self._gaps(block, started.text())] or ['""']
        helpers = Area(1, plan.working, 2, plan.working + max(len(messages), len(gaps)) - 1)
        firsts = []
        for row, formulas in enumerate((messages, gaps), 1):
            yield from ((_cell(row, column), formula) for column, formula in enumerate(formulas, plan.working))
            cells = helpers._replace(top=row, bottom=row).text()
            firsts.append(f'IFERROR(INDEX({cells},MATCH("?*",{cells},0)),"")')
        problem = _cell(STATUS_ROW, plan.working + 2)
        yield problem, f'IF({firsts[0]}<>"",{firsts[0]},{firsts[1]})'
        yield self._blocked, f'{problem.text()}<>""'
        fed = self.filled(f'COUNTIF({{{plan.page.fed_by}}},"?*")>0', HEAD) if plan.page.fed_by else ""
        yield started, fed or f"COUNTA({','.join(self._empty_at_first())})>0"

        def count(pattern: str) -> str:
            return "+".join(f"COUNTIF({area.text()},{pattern})" for area in plan.verdicts) or "0"

        mark = f"{FAILED} "
        status = f'IF({started.text()},{self._text("uncontrolled")},"")'
        status = f"IF({count(self._text('holds'))}>0,{self._text('all_hold')},{status})"
        status = f"IF({count(literal(FAILED + '*'))}>0,{self._text('some_fail', mark)},{status})"
        yield _cell(STATUS_ROW, FIRST_COLUMN), f'IF({self._blocked.text()},"{mark}"&{problem.text()},{status})'

    def _first_message(self, step: Step, started: str) -> str:
        # A message fills every column of its row, so one column is enough to watch.
        cells = step.area._replace(right=step.area.left)
        first, index = _cell(cells.top, cells.left).text(), f"MATCH({_A_MESSAGE},{cells.text()},0)"
        title = self._words.label(step.block.key)
        if step.watched != step.block.key:
            title = self._words.label(step.watched, title) or title
        place = literal(title)
        if step.per_row:
            whole_table = f"COUNTIF({cells.text()},{_A_MESSAGE})=ROWS({cells.text()})"
            place += f'&IF({whole_table},"",{self._text("row", ", ", " ")}&{index})'
        if cells.size == 1:
            found = f'IF(LEFT({first},1)="#",{literal(title)}&": "&{first},"")'
        else:
            found = f'IFERROR({place}&": "&INDEX({cells.text()},{index}),"")'
        return f'IF(ISERROR({first}),IF({started},{self._text("not_computed")},""),{found})'

    def _empty_at_first(self) -> Iterator[str]:
        for block in self._plan.page.blocks:
            if isinstance(block, Matrix):
                yield self._plan.shown[f"{block.key}.q"].text()
            elif isinstance(block, Fields | Table):
                yield from (self._shown(block, entry.key) for entry in _inputs(block) if entry.default is None)

    def _shown(self, block: Block, key: str) -> str:
        return self._plan.shown[f"{block.key}.{key}"].text()

    def _gaps(self, block: Block, started: str) -> Iterator[str]:
        def missing(condition: str, key: str, default: str = "") -> str:
            what = self._text("missing", after=f": {self._words.label(key, default or None)}")
            return f'IF(AND({started},{condition}),{what},"")'

        if isinstance(block, Fields):
            for entry in (entry for entry in _inputs(block) if entry.required):
                yield missing(f'TRIM({self._shown(block, entry.key)})=""', f"{block.key}.{entry.key}", entry.symbol)
        elif isinstance(block, Table) and _inputs(block):
            cells = [self._shown(block, entry.key) for entry in _inputs(block) if entry.default is None]
            if block.required:
                yield missing(f"COUNTA({','.join(cells)})=0", block.key)
            needed = [self._shown(block, entry.key) for entry in _inputs(block) if entry.required]
            if block.gives:
                needed.append(self.filled(f"{{{block.gives}}}", block))
            in_use = started if block.row_labels and block.required else "+".join(f'({c}<>"")' for c in cells)
            if lacking := "+".join(f'({column}="")' for column in needed):
                place = self._text("missing", after=f": {self._words.label(block.key)}, {self._words.label('row')} ")
                yield f'IFERROR({place}&MATCH(TRUE,({in_use})*({lacking})>0,0),"")'
        elif isinstance(block, Controls):
            for row, control in enumerate(block.controls, 1):
                if not control.optional:
                    yield missing(self.filled(f'{{verdict.{row}}}=""', block), f"{block.key}.{control.key}")


def _cell(row: int, column: int) -> Area:
    return Area(row, column, row, column)


def _inputs(block: Fields | Table) -> list[Input]:
    return [entry for entry in block.entries if isinstance(entry, Input)]


def _find(plan: Plan, owner: str, keys: str) -> Area | None:
    first, _, last = keys.partition(":")
    if not last and first != "typed":
        return plan.values.get(f"{owner}.{first}")
    block = next((block for block in plan.page.blocks if block.key == owner), None)
    if not isinstance(block, Fields | Table):
        return None
    if first == "typed":
        return joined([plan.shown[f"{owner}.{entry.key}"] for entry in _inputs(block)])
    computed = [key for given in block.formulas for key in given.split()]
    plain = [entry.key for entry in block.entries if not entry.kind.angular and entry.kind.factor == 1]
    for order, places in ((computed, plan.values), (plain, plan.shown)):
        if first in order and last in order:
            run = order[order.index(first) : order.index(last) + 1]
            if run and (area := joined([places[f"{owner}.{key}"] for key in run])):
                return area
    return None
