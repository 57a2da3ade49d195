"""Simulated networks, written as Gama's XML in any of its conventions."""

import math

import numpy as np

from xlfuncs.files.gama.reading import read_gama
from xlfuncs.network.adjustment import adjust

COMPASS = {"n": (1, 0), "s": (-1, 0), "e": (0, 1), "w": (0, -1)}
NEIGHBOURS = [(0, 1), (1, 0), (1, 1), (0, -1), (-1, 0), (-1, -1)]


def adjusted(text):
    return adjust(read_gama(text.encode(), "net.gkf").network)


def document(body, parameters='sigma-apr="1"', network="", defaults='direction-stdev="6" distance-stdev="3"'):
    return (
        f"<gama-local>\n<network {network}>\n<parameters {parameters}/>\n<points-observations {defaults}>\n"
        f"{body}\n</points-observations>\n</network>\n</gama-local>"
    )


class Grid:
    """Points 300 m apart. `true` has x north, y east and h; `sights` has station, kind, target and value."""

    def __init__(self, seed, side, kinds=("direction", "distance"), noise=1):
        random = np.random.default_rng(seed)
        cells = [(i, j) for i in range(side) for j in range(side)]
        self.true = {
            f"{i}_{j}": np.add((5_040_000 + 300 * i, 5_413_000 + 300 * j, 200), random.uniform(-70, 70, 3))
            for i, j in cells
        }
        self.corners, self.sights = ["0_0", f"0_{side - 1}", f"{side - 1}_0"], []
        for i, j in cells:
            # Zeros right at north put readings and orientations on both sides of 0°.
            station, zero = f"{i}_{j}", random.choice([0, 1e-4, -1e-4, random.uniform(0, 360)])
            for target in (name for di, dj in NEIGHBOURS if (name := f"{i + di}_{j + dj}") in self.true):
                dx, dy, dh = self.true[target] - self.true[station]
                values = {
                    "direction": math.degrees(math.atan2(dy, dx)) - zero + noise * random.normal(0, 6e-4 * 0.9),
                    "z-angle": math.degrees(math.atan2(math.hypot(dx, dy), dh)) + noise * random.normal(0, 6e-4 * 0.9),
                    "distance": math.hypot(dx, dy) + noise * random.normal(0, 0.003),
                    "s-distance": math.hypot(dx, dy, dh) + noise * random.normal(0, 0.003),
                }
                self.sights += [[station, kind, target, values[kind]] for kind in kinds]
        self.spatial = "z-angle" in kinds

    def xml(self, role="fix", bare=False, axes="ne", clockwise=True, degrees=False, order=1, control=None, more=""):
        letters, lines = "xyz" if self.spatial else "xy", []
        for name, (north, east, h) in list(self.true.items())[::order]:
            given = name in (self.corners if control is None else control)
            x, y = (np.dot(COMPASS[axis], (north, east)) + 0.02 * (not given) for axis in axes)
            status = (
                (f'fix="{letters}"' if role == "fix" else f'adj="{letters.upper()}"') if given else f'adj="{letters}"'
            )
            lines.append(
                f'<point id="{name}" {status} ' + f'x="{x:.5f}" y="{y:.5f}" z="{h:.5f}"' * (given or not bare) + "/>"
            )
        for station in list(self.true)[::order]:
            lines.append(f'<obs from="{station}">')
            for _, kind, target, value in [sight for sight in self.sights if sight[0] == station][::order]:
                text, sigma = f"{value:.6f}", 3
                if "distance" not in kind:
                    angle = (value if clockwise or kind == "z-angle" else -value) % 360
                    minutes, seconds = divmod(round(angle * 3600, 5), 60)
                    text, sigma = (
                        (f"{minutes // 60:.0f}-{minutes % 60:.0f}-{seconds:.5f}", 1.944)
                        if degrees
                        else (f"{angle / 0.9:.9f}", 6)
                    )
                lines.append(f'<{kind} to="{target}" val="{text}" stdev="{sigma}"/>')
            lines.append("</obs>")
        return document(
            "\n".join([*lines, more]), network=f'axes-xy="{axes}" angles="{"left" if clockwise else "right"}-handed"'
        )

    def misses(self, result):
        found = dict(zip(result.network.names, result.coordinates, strict=True))
        return np.array([found[name] - place for name, place in self.true.items()])[:, : 2 + self.spatial]
