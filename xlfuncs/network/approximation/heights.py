"""Approximate heights, and points that only slope distances reach."""

import math
import statistics
from collections import defaultdict, deque

import numpy as np

from xlfuncs.network.approximation.sights import raised_rows
from xlfuncs.network.model import Kind, Observations
from xlfuncs.survey._values import Array


def level_points(observations: Observations, coordinates: Array) -> None:
    """Each height is the median of those that its known neighbours give. Without any, the first is zero."""
    rises = _rises(observations, coordinates)
    heights = {point: h for point, h in enumerate(coordinates[:, 2].tolist()) if h == h} or dict.fromkeys(
        list(rises)[:1], 0.0
    )
    waiting = deque(heights)
    while waiting:
        for point, _ in rises[waiting.popleft()]:
            if point not in heights:
                heights[point] = statistics.median_low(heights[p] - rise for p, rise in rises[point] if p in heights)
                waiting.append(point)
    coordinates[list(heights), 2] = list(heights.values())


def _rises(observations: Observations, coordinates: Array) -> dict[int, list[tuple[int, float]]]:
    lines = [(start, end, value) for start, end, value, _ in raised_rows(observations, Kind.DH)]
    lines += [(start, end, value - raised) for start, end, value, raised in raised_rows(observations, Kind.DZ)]
    slopes = {(start, end): value for start, end, value, _ in raised_rows(observations, Kind.SLOPE)}
    places = coordinates[:, :2].tolist()
    for start, end, zenith, raised in raised_rows(observations, Kind.ZENITH):
        angle = math.radians(zenith)
        length = slopes.get((start, end)) or math.dist(places[start], places[end]) / max(math.sin(angle), 1e-6)
        if length == length:
            lines.append((start, end, length * math.cos(angle) - raised))
    rises = defaultdict(list)
    for start, end, rise in lines:
        rises[start].append((end, rise))
        rises[end].append((start, -rise))
    return rises


def trilaterate(observations: Observations, coordinates: Array) -> None:
    """From four or more known points that do not lie in one plane."""
    known, spheres = np.isfinite(coordinates.sum(axis=1)), defaultdict(list)
    for start, end, length, raised in raised_rows(observations, Kind.SLOPE):
        for point, centre, lift in ((end, start, -raised), (start, end, raised)):
            if known[centre] and not known[point]:
                spheres[point].append((*coordinates[centre, :2], coordinates[centre, 2] + lift, length))
    for point, listed in spheres.items():
        table = np.array(listed)
        centres, radii = table[:, :3] - table[0, :3], table[:, 3]
        place, _, rank, _ = np.linalg.lstsq(
            2 * centres, radii[0] ** 2 - radii**2 + (centres**2).sum(axis=1), rcond=1e-3
        )
        if rank == 3:
            coordinates[point] = np.where(np.isnan(coordinates[point]), table[0, :3] + place, coordinates[point])
