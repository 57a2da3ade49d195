import numpy as np

from tests.benchmarks.measure import compare, processes, python, xlfuncs
from tests.support.forms import filled, made
from tests.support.simulation import polar_filling

BARE_TABLE = """import typst
cells = "".join(f"[{5413000 + n * 0.137:.3f}]," for n in range(5000 * 12))
typst.compile(f"#set text(6pt)\\n#table(columns: 12, {cells})".encode(), ignore_system_fonts=True)"""


def run(folder, options):
    source, pdf = folder / "in.xlsx", folder / "out.pdf"
    source.write_bytes(made("traverse"))
    ours, floor = processes(xlfuncs("report", source, "-o", pdf), xlfuncs("compute", source, "-o", folder / "out.xlsx"))
    compare("report of one page / compute", ours.seconds, floor.seconds, "2×")
    source.write_bytes(filled("polar_detail", **polar_filling(np.random.default_rng(1), 5000)[1]).result.to_bytes())
    ours, floor = processes(xlfuncs("report", source, "-o", pdf), python(BARE_TABLE), repeats=3)
    compare("report of 5,000 points / typst's bare table", ours.seconds, floor.seconds, "3×")
    compare("its memory / 1 GB", ours.megabytes, 1000, "1×", "MB")
