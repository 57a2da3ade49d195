"""Rounding as it is done on paper, so that printed columns add up."""

import numpy as np

from xlfuncs.survey._values import Array


def rounded(values: Array, decimals: int) -> Array:
    """Half away from zero, as a spreadsheet shows it."""
    steps = np.floor(np.round(np.abs(values) * 10.0**decimals, 6) + 0.5)
    return np.asarray(np.copysign(steps, values) / 10.0**decimals)
