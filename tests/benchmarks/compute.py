from tests.benchmarks.measure import compare, processes, python, xlfuncs
from tests.support.books import workbook_of
from tests.support.needs import ROOT

OPEN = "import numpy, formualizer, openpyxl; openpyxl.load_workbook(sys.argv[1])"
WITH_SCIPY = dict.fromkeys(("job", "network"), f"import scipy.sparse.linalg, scipy.special; {OPEN}")


def run(folder, options):
    output = folder / "out.xlsx"
    for template in sorted((ROOT / "workbooks").glob("*.xlsx")):
        opening = python(WITH_SCIPY.get(template.stem, OPEN), template)
        ours, floor = processes(xlfuncs("compute", template, "-o", output), opening)
        compare(f"compute {template.stem} / import and open", ours.seconds, floor.seconds, "1.5×")
    for rows in (5_000, 50_000):
        cells = {f"A{row}": row / rows for row in range(1, rows + 1)}
        cells |= {f"B{row}": f"=TRANSVERSE_ERR(A{row},45,0.03)" for row in range(1, rows + 1)}
        workbook_of(cells | {f"C1:C{rows}": f"=TRANSVERSE_ERR(A1:A{rows},90,0.03)"}).save(folder / f"{rows}.xlsx")
    small, large = processes(
        *(xlfuncs("compute", folder / f"{rows}.xlsx", "-o", output) for rows in (5_000, 50_000)), repeats=3
    )
    compare("compute 50,000 rows / 5,000 rows, time", large.seconds, small.seconds, "12×")
    compare("compute 50,000 rows / 5,000 rows, memory", large.megabytes, small.megabytes, "12×", "MB")
