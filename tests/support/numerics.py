"""Independent arithmetic for expected values."""

import math

import numpy as np

ORIGIN = np.array([5_413_000.0, 5_040_000.0])
RHO = 206264.80624709636


def jacobian(function, at, step=1e-3):
    at = np.asarray(at, dtype=float)
    shifts = step * np.eye(at.size).reshape(at.size, *at.shape)
    return np.array([(np.asarray(function(at + d)) - np.asarray(function(at - d))) / (2 * step) for d in shifts]).T


def azimuth(start, end):
    """In degrees, between points given as y, x."""
    return math.degrees(math.atan2(end[0] - start[0], end[1] - start[1])) % 360


def wrapped(angle):
    return (np.asarray(angle) + 180) % 360 - 180


def scattered(rng, count, reach=1500):
    """Points at least 50 m apart in all quadrants about a Gauss-Krüger sized origin."""
    while True:
        points = ORIGIN + rng.uniform(-reach, reach, (count, 2))
        if all(math.dist(a, b) > 50 for i, a in enumerate(points) for b in points[:i]):
            return points


def random_cofactors(rng, order):
    root = rng.normal(size=(order, order))
    return root @ root.T / order


def xy(gradient):
    """Derivatives by y, x of each point, reordered to x, y."""
    return np.reshape(gradient, (-1, 2))[:, ::-1].ravel()
