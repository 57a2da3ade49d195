"""Rounding as it is done on paper, so that printed columns add up."""

import numpy as np

from xlfuncs.survey._values import Array


def rounded(values: Array, decimals: int) -> Array:
    """Half away from zero, as a spreadsheet shows it."""
    steps = np.floor(np.round(np.abs(values) * 10.0**decimals, 6) + 0.5)
    return np.asarray(np.copysign(steps, values) / 10.0**decimals)


def spread(total: float, weights: Array, decimals: int | None = None) -> Array:
    """`total` shared out by weight. Rounded shares still sum to the rounded total."""
    shares = total * weights / weights.sum()
    if decimals is None:
        return np.asarray(shares)
    exact = np.abs(shares) * 10.0**decimals
    steps = np.floor(exact)
    left = round(abs(float(rounded(np.array(total), decimals))) * 10.0**decimals - steps.sum())
    steps[np.argsort(steps - exact, kind="stable")[:left]] += 1
    return np.asarray(np.copysign(steps, total) / 10.0**decimals)
