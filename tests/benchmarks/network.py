"""`adjust` beside gama-local and beside its own floor, and the simulation of the whole chain."""

import json
import subprocess
import sys

import numpy as np

from tests.benchmarks.measure import compare, processes, python, xlfuncs
from tests.support.chain import simulated
from tests.support.gama import differences
from tests.support.needs import ROOT, shared

FLOOR = """import numpy as np
from xlfuncs.files.gama.reading import read_gama
from xlfuncs.network.equations import Equations
from xlfuncs.network.factor import Factor
network = read_gama(open(sys.argv[1], "rb").read(), "").network
equations = Equations(network, np.arange(len(network.observations)), network.roles)
design = equations.linearised(network.coordinates, equations.orientations(network.coordinates)).design
Factor(design, np.ones(equations.count), np.zeros(0, int))"""


def chain(count=4000):
    f_beta, tolerance, old, transverse = simulated(count)
    print(
        f"{count} faultless traverses: {np.mean(np.abs(f_beta) <= tolerance):.2%} pass Džapo's {tolerance.mean():.1f}″"
    )
    print(f"transverse misses over their stated errors: standard deviation {transverse.std():.3f}")
    for blunder in (20, 30, 40, 50, 60):
        shares = (np.mean(np.abs(f_beta + blunder) <= limit) for limit in (tolerance, old, old * 45 / 20))
        print("a blunder of {}″ passes: Džapo {:.0%}, 20″√n {:.0%}, 45″√n {:.0%}".format(blunder, *shares))


def run(folder, options):
    ours, theirs = folder / "out.json", folder / "gama.xml"

    def made(*arguments):
        path = folder / f"{''.join(arguments)}.gkf"
        path.write_bytes(subprocess.check_output([sys.executable, shared("tools/make_network.py"), *arguments]))
        return path

    def gama(path):
        return [options.gama, path, "--algorithm", "envelope", "--cov-band", "1", "--xml", theirs]

    for points, target in (
        ((25, "none"), (100, "none"), (400, "none"), (1024, "10×"), (2500, "40×")) if options.gama else ()
    ):
        path = made(str(points))
        own, other = processes(xlfuncs("adjust", path, "--json", ours), gama(path), repeats=3 if points < 2000 else 1)
        assert not differences(json.loads(ours.read_text()), theirs.read_bytes())
        compare(f"{points} points: Gama / adjust", other.seconds, own.seconds, target)
        compare("  their memory", other.megabytes, own.megabytes, "4×" if points > 2000 else "none", "MB")
    if options.gama:
        exported = folder / "job.gkf"
        processes(
            xlfuncs("export", ROOT / "workbooks/job.xlsx", "-o", exported),
            gama(exported),
            xlfuncs("adjust", exported, "--json", ours),
            repeats=1,
        )
        print(
            "the exported example job, differences from Gama:",
            differences(json.loads(ours.read_text()), theirs.read_bytes()),
        )
    for points in ("2500", "25000"):
        paths = [made(points, *variant) for variant in ((), ("--free",), ("--bare",))]
        plain, free, bare, floor = processes(
            *(xlfuncs("adjust", path, "--json", ours) for path in paths), python(FLOOR, paths[0]), repeats=1
        )
        compare(f"{points} points: adjust / its floor", plain.seconds, floor.seconds, "10×")
        compare("  its memory / 2 GB", max(cost.megabytes for cost in (plain, free, bare)), 2000, "1×", "MB")
        compare("  --free / fixed", free.seconds, plain.seconds, "2×")
        compare("  --bare / with approximations", bare.seconds, plain.seconds, "2×")
    chain()
