import statistics

from tests.benchmarks.measure import compare, seconds
from tests.support.books import as_bytes, computed, workbook_of
from tests.support.calc import Calc
from tests.support.needs import ROOT


def run(folder, options):
    cells = {f"A{row}": row / 10_000 for row in range(1, 10_001)}
    column = as_bytes(workbook_of(cells | {"B1:B10000": "=TRANSVERSE_ERR(A1:A10000,45,0.03)"}))
    calc = Calc(folder)
    try:
        for template in sorted((ROOT / "workbooks").glob("*.xlsx")):
            calc.recalculated(template.read_bytes(), repeats=5)
            compare(f"Calc recalculates {template.stem} / the limit", statistics.median(calc.seconds), 0.2, "1×")
        calc.recalculated(column, repeats=5)
        compare(
            "10,000-row call in Calc / in the embedded engine",
            statistics.median(calc.seconds),
            seconds(lambda: computed(column)),
            "3×",
        )
    finally:
        calc.close()
