"""The survey behind the examples of the network and the job, simulated from these true points."""

import math
import random

ORIGIN = (5_413_000, 5_040_000)
_OFFSETS = {
    "101": (0, 0, 152.40),
    "102": (1250, 110, 171.85),
    "103": (620, 1020, 188.20),
    "11": (330.412, 410.275, 158.312),
    "12": (960.733, 480.918, 166.047),
    "13": (640.186, 20.554, 155.731),
    "P1": (470.351, 520.842, 160.115),
    "P2": (640.907, 545.129, 162.480),
    "P3": (810.264, 570.663, 164.926),
    "1": (452.118, 560.407, 160.542),
    "2": (488.736, 566.951, 160.904),
    "3": (495.203, 487.614, 159.873),
    "4": (618.449, 589.320, 163.011),
    "5": (671.872, 593.785, 163.468),
    "6": (662.530, 501.096, 161.757),
}
TRUE = {name: (ORIGIN[0] + y, ORIGIN[1] + x, h) for name, (y, x, h) in _OFFSETS.items()}
GIVEN = ("101", "102", "103")
NETWORK_SIGHTS = {
    "101": ("103", "11", "13"),
    "102": ("13", "12", "103"),
    "11": ("101", "103", "12", "13"),
    "12": ("102", "13", "11", "103"),
    "13": ("101", "11", "12", "102"),
}
TRAVERSE = ("101", "11", "P1", "P2", "P3", "12", "102")
"""With its backsight and foresight."""
DETAIL = {"P1": ("1", "2", "3"), "P2": ("4", "5", "6")}


class Instrument:
    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)

    def noise(self, sigma: float) -> float:
        # From random() alone, whose sequence Python promises to keep.
        return sigma * (sum(self._random.random() for _ in range(12)) - 6)

    def bearing(self, start: str, end: str, seconds: float = 3) -> float:
        dy, dx = (TRUE[end][axis] - TRUE[start][axis] for axis in (0, 1))
        return (math.degrees(math.atan2(dy, dx)) + self.noise(seconds) / 3600) % 360

    def distance(self, start: str, end: str) -> float:
        return math.dist(TRUE[start][:2], TRUE[end][:2]) + self.noise(0.004)
