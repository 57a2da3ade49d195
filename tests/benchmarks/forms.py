import numpy as np

from tests.benchmarks.measure import compare, processes, python, xlfuncs
from tests.support.forms import filled
from tests.support.simulation import polar_filling, traverse_filling

LOAD_AND_SAVE = "import openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"


def run(folder, options):
    source, output = folder / "in.xlsx", folder / "out.xlsx"
    for name, simulate, rows in (("traverse", traverse_filling, 200), ("polar_detail", polar_filling, 5000)):
        costs = []
        for count in (rows // 5, rows):
            source.write_bytes(filled(name, **simulate(np.random.default_rng(1), count)[1]).result.to_bytes())
            costs.append(
                processes(xlfuncs("compute", source, "-o", output), python(LOAD_AND_SAVE, source, output), repeats=3)
            )
        (small, _), (ours, floor) = costs
        compare(f"compute {name}, {rows} rows / load and save", ours.seconds, floor.seconds, "2×")
        compare(f"compute {name}, {rows} rows / {rows // 5} rows", ours.seconds, small.seconds, "5×")
