"""Lines and circles on which a point must lie, and the place that most of them agree on."""

import cmath
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

AGREES = 0.01  # Radians, or a share of the distance.
_MOST_TRIED = 7
_WEAK_CUT = 1e-4  # The squared sine of about half a degree.


class Shape(NamedTuple):
    """A circle; or, with a heading, a line through `centre`."""

    centre: complex
    radius: float = 0
    heading: complex = 0


class Ray(NamedTuple):
    origin: complex
    heading: complex

    def miss(self, place: complex) -> tuple[float, complex]:
        """With its gradient."""
        line = place - self.origin
        return cmath.phase(line / self.heading), 1j / line.conjugate()

    def shape(self) -> Shape:
        return Shape(self.origin, heading=self.heading)


class Range(NamedTuple):
    origin: complex
    length: float

    def miss(self, place: complex) -> tuple[float, complex]:
        line = place - self.origin
        return abs(line) / self.length - 1, line / (abs(line) * self.length)

    def shape(self) -> Shape:
        return Shape(self.origin, self.length)


class Arc(NamedTuple):
    """From which two points are seen `turn` apart."""

    left: complex
    right: complex
    turn: complex

    def miss(self, place: complex) -> tuple[float, complex]:
        left, right = self.left - place, self.right - place
        if min(abs(left), abs(right)) < 1e-5 * abs(left - right):
            return math.pi, 0
        return cmath.phase(right / left / self.turn), 1j * (1 / left - 1 / right).conjugate()

    def shape(self) -> Shape:
        double = self.turn * self.turn
        if abs(double - 1) < 1e-5:
            return Shape(self.left, heading=(self.right - self.left) / abs(self.right - self.left))
        centre = (self.left * double - self.right) / (double - 1)
        return Shape(centre, abs(self.left - centre))


Locus = Ray | Range | Arc


class Fix(NamedTuple):
    place: complex
    agreeing: int
    misfit: float


def best_places(loci: Sequence[Locus]) -> list[Fix]:
    """One place; several that fit equally well; or none."""
    found: list[Fix] = []
    for first, second in itertools.combinations(loci[:_MOST_TRIED], 2):
        found += filter(None, (_fix(place, loci) for place in _crossings(first.shape(), second.shape())))
        if any(fix.agreeing == len(loci) for fix in found):
            break
    if len(found) < 2:
        return found
    found.sort(key=lambda fix: (-fix.agreeing, fix.misfit))
    best, reach = found[0], 5 * AGREES * min(abs(found[0].place - locus[0]) for locus in loci)
    rivals = (fix for fix in found if fix.agreeing == best.agreeing and fix.misfit <= 25 * best.misfit + 1e-8)
    return [best, *(fix for fix in rivals if abs(fix.place - best.place) > reach)]


def _fix(place: complex, loci: Sequence[Locus]) -> Fix | None:
    """The place after one step of least squares over the loci that agree with it."""
    agreeing, misfit, size, shape, pull, spread = 0, 0.0, 0.0, 0j, 0j, 0j
    for locus in loci:
        if abs(place - locus[0]) < 1e-4:
            return None
        miss, gradient = locus.miss(place)
        if -AGREES < miss < AGREES and gradient:
            square, weight = gradient * gradient, abs(gradient) ** 2
            agreeing, misfit, pull = agreeing + 1, misfit + miss * miss, pull - miss * gradient
            size, shape, spread = size + weight, shape + square, spread + square / weight
    if agreeing < 2 or 1 - (abs(spread) / agreeing) ** 2 < _WEAK_CUT:
        return None
    return Fix(place + 2 * (size * pull - shape * pull.conjugate()) / (size * size - abs(shape) ** 2), agreeing, misfit)


def _crossings(first: Shape, second: Shape) -> list[complex]:
    if second.heading and not first.heading:
        first, second = second, first
    apart = second.centre - first.centre
    if first.heading and second.heading:
        cut = (first.heading / second.heading).imag
        return [first.centre + first.heading * (apart / second.heading).imag / cut] if abs(cut) > 1e-9 else []
    if first.heading:
        foot = apart / first.heading
        half = second.radius**2 - foot.imag**2
        return [first.centre + first.heading * (foot.real + side * math.sqrt(half)) for side in (1, -1) if half > 0]
    if not apart:
        return []
    along = (first.radius**2 - second.radius**2 + abs(apart) ** 2) / (2 * abs(apart))
    half = first.radius**2 - along**2
    return [first.centre + apart / abs(apart) * complex(along, side * math.sqrt(half)) for side in (1, -1) if half > 0]
