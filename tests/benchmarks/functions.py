import numpy as np

import xlfuncs
from tests.benchmarks.measure import compare, seconds


def run(folder, options):
    rng = np.random.default_rng(1)
    q, angle = rng.uniform(0, 3, (100_000, 1)).tolist(), rng.uniform(0, 360, (100_000, 1)).tolist()

    def bare():
        ratio = np.array(q)
        return (0.03 * np.sqrt(1 - 2 * ratio * np.cos(np.radians(np.array(angle))) + 2 * ratio**2)).tolist()

    udf = xlfuncs.TRANSVERSE_ERR
    compare(
        "100,000-row call / bare numpy with list conversions",
        seconds(lambda: udf(q, angle, 0.03), 15),
        seconds(bare, 15),
        "2×",
    )
    single = seconds(lambda: udf([[1.0]], [[45.0]], [[0.03]]), 5000)
    compare("single-value call / the limit", single * 1000, 0.1, "1×", "ms")
