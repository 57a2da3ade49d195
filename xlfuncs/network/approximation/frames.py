"""Grows the network outwards from its known points, or from one side where those do not see each other."""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from xlfuncs.network.approximation.loci import AGREES, Arc, Locus, Range, Ray, best_places
from xlfuncs.network.approximation.sights import Bundle, Sights, agreed_turn
from xlfuncs.survey._values import Array

Places = dict[int, complex]
_MOST_ARCS = 6


def place_points(sights: Sights, coordinates: Array) -> None:
    """Fills x and y in."""
    known = {point: complex(x, y) for point, (x, y, _) in enumerate(coordinates.tolist()) if x == x}
    if not known and sights.offsets:
        known[next(iter(sights.offsets))] = 0
    frame, tried = _Frame(sights, known), set[int]()
    for start, end, length in _seeds(sights):
        if len(frame.places) == len(coordinates):
            break
        if not {start, end} <= frame.places.keys() | tried:
            local = _Frame(sights, {start: 0, end: length or 100}, local=True, scaled=bool(length)).places
            tried |= local.keys()
            frame.extend(_fitted(local, frame.places, sights, scaled=bool(length)))
    for point, place in frame.places.items():
        coordinates[point, :2] = place.real, place.imag


def _seeds(sights: Sights) -> Iterator[tuple[int, int, float]]:
    """Sides to start a local frame on: measured ones first."""
    for bundle in (bundle for own in sights.bundles for bundle in own):
        lengths = sights.lengths[bundle.station]
        yield from ((bundle.station, end, lengths[end]) for end in bundle.directions if end in lengths)
    yield from ((start, end, length) for start, own in enumerate(sights.lengths) for end, length in own.items())
    yield from ((bundle.station, end, 0) for own in sights.bundles for bundle in own for end in bundle.directions)


def _fitted(local: Places, known: Places, sights: Sights, scaled: bool) -> Places:
    """The local frame's other points in the known one; none where they are not tied to it."""
    common = [point for point in local if point in known]
    if len(common) < 2:
        turns = [
            unit * abs(local[end] - local[start]) / (local[end] - local[start])
            for end, own in sights.bearings.items()
            for start, unit in own.items()
            if start in local and end in local and local[end] != local[start]
        ]
        if len(known) > len(common) and not (common and turns and scaled):
            return {}
        turn, (origin, image) = agreed_turn(turns or [1]), (local[common[0]], known[common[0]]) if common else (0, 0)
        return {point: image + (place - origin) * turn for point, place in local.items() if point not in known}
    handed = any(sights.bundles[point] for point in local)
    if not handed and len(common) < 3:
        return {}  # Distances alone leave the mirror image open.
    source, target = (np.array([places[point] for point in common]) for places in (local, known))
    fits = [(*_similarity(source.conj() if mirror else source, target), mirror) for mirror in (False, not handed)]
    _, factor, shift, mirror = min(fits, key=lambda fit: fit[0])
    return {
        p: shift + factor * (place.conjugate() if mirror else place) for p, place in local.items() if p not in known
    }


def _similarity(source: np.ndarray, target: np.ndarray) -> tuple[float, complex, complex]:
    """The mean miss, the factor and the shift. Points that fit badly lose their weight."""
    weights = np.ones(len(source))
    for _ in range(8):
        here, there = (np.average(places, weights=weights) for places in (source, target))
        spread = np.sum(weights * np.abs(source - here) ** 2)
        factor = np.sum(weights * (target - there) * (source - here).conj()) / max(spread, 1e-12)
        misses = np.abs(there + factor * (source - here) - target)
        weights = 1 / (misses + np.median(misses) + 1e-3) ** 2
    return float(misses.mean()), complex(factor), complex(there - factor * here)


def _steadied(place: complex, loci: list[Locus]) -> complex:
    """Polar points only pass their stations' errors on, while intersections magnify them from point to point."""
    polar = [
        ray.origin + ray.heading * reach.length
        for ray, reach in itertools.pairwise(loci)
        if isinstance(ray, Ray) and isinstance(reach, Range) and ray.origin == reach.origin
        if abs(ray.origin + ray.heading * reach.length - place) < AGREES * reach.length
    ]
    return sum(polar) / len(polar) if polar else place


class _Frame:
    """Points with most support go first, and one whose observations disagree waits for more, to outvote a gross error.

    A `local` frame knows no north; one that is not `scaled` knows no lengths.
    """

    def __init__(self, sights: Sights, known: Places, local: bool = False, scaled: bool = True) -> None:
        self._sights, self._local, self._scaled = sights, local, scaled
        self.places: Places = {}
        self._zeros: dict[Bundle, complex] = {}
        self._support: Counter[int] = Counter()
        self._queue: list[tuple[int, int, int]] = []
        self._queued: dict[int, int] = {}
        self._ticket = itertools.count()
        self._disputed: Places = {}
        self._unconfirmed: list[int] = []
        self.extend(known)

    def extend(self, known: Places) -> None:
        self.places |= known
        for point in known:
            self._spread(point)
        while self._queue or self._disputed:
            if self._queue:
                rank, _, point = heapq.heappop(self._queue)
                if self._queued.get(point) != rank:
                    continue
                del self._queued[point]
                place = None if point in self.places else self._located(point)
            else:
                point, place = self._disputed.popitem()
            if place is not None and point not in self.places:
                self.places[point] = place
                self._spread(point)
        self._reconsider()

    def _reconsider(self) -> None:
        """Points that were placed without a check have more neighbours now."""
        while self._unconfirmed:
            point = self._unconfirmed.pop()
            fixes = best_places(loci) if len(loci := self._loci(point)) > 3 else []
            if len(fixes) == 1 and 2 * fixes[0].agreeing > len(loci):
                self.places[point] = fixes[0].place

    def _spread(self, point: int) -> None:
        sights, places = self._sights, self.places
        for bundle in (*sights.bundles[point], *sights.seen_in[point]):
            if (
                bundle not in self._zeros
                and bundle.station in places
                and self._orient(bundle)
                and bundle.station != point
            ):
                for target in bundle.directions.keys() - places.keys():
                    self._enqueue(target)
        for other in sights.neighbours(point):
            if other not in places:
                self._support[other] += 1
                self._enqueue(other)

    def _enqueue(self, point: int) -> None:
        rank = -min(self._support[point], 3)
        if self._queued.get(point) != rank:
            self._queued[point] = rank
            heapq.heappush(self._queue, (rank, next(self._ticket), point))

    def _orient(self, bundle: Bundle) -> bool:
        """Reciprocal directions hand the orientation on. Taken from computed points, its errors would multiply."""
        station, here = bundle.station, self.places[bundle.station]
        by_places, handed_on = [], []
        for target, unit in bundle.directions.items():
            if line := self.places.get(target, here) - here:
                by_places.append(line / abs(line) / unit)
                for other in self._sights.bundles[target]:
                    if other in self._zeros and station in other.directions:
                        handed_on.append(-self._zeros[other] * other.directions[station] / unit)
            if not self._local and station in self._sights.bearings.get(target, ()):
                handed_on.append(self._sights.bearings[target][station] / unit)
        if not (by_places or handed_on):
            return False
        agreed = agreed_turn(by_places[:5] + handed_on)
        total = sum([unit for unit in handed_on if abs(unit - agreed) < AGREES]) or agreed
        self._zeros[bundle] = total / abs(total)
        return True

    def _located(self, point: int) -> complex | None:
        if not self._local and point in self._sights.offsets:
            ends = [self.places[p] + offset for p, offset in self._sights.offsets[point].items() if p in self.places]
            if ends:
                return agreed_turn(ends)
        loci = self._loci(point)
        fixes = best_places(loci)
        if not fixes:
            return None
        if fixes[0].agreeing < 3:
            self._unconfirmed.append(point)
        if len(fixes) == 1 and (fixes[0].agreeing == len(loci) or fixes[0].agreeing > max(len(loci) / 2, 2)):
            return _steadied(fixes[0].place, loci)
        mirror_is_free = (
            self._local and len(self.places) == 2 and not any(map(self._sights.bundles.__getitem__, self.places))
        )
        if fixes[0].agreeing < len(loci) or mirror_is_free:
            self._disputed[point] = fixes[0].place
        return None

    def _loci(self, point: int) -> list[Locus]:
        """A ray and a range from the same point come first, as they always cut well."""
        sights, places = self._sights, self.places
        rays = {b.station: self._zeros[b] * b.directions[point] for b in sights.seen_in[point] if b in self._zeros}
        if not self._local and point in sights.bearings:
            rays |= {other: unit for other, unit in sights.bearings[point].items() if other in places}
        loci: list[Locus] = []
        for other, length in sights.lengths[point].items() if self._scaled else ():
            if other in rays:
                loci[:0] = Ray(places[other], rays.pop(other)), Range(places[other], length)
            elif other in places:
                loci.append(Range(places[other], length))
        loci += [Ray(places[other], unit) for other, unit in rays.items()]
        for bundle in sights.bundles[point]:
            seen = [(places[target], unit) for target, unit in bundle.directions.items() if target in places][
                :_MOST_ARCS
            ]
            ring = itertools.pairwise(seen + seen[: len(seen) > 3])
            loci += [
                Arc(left, right, to / start)
                for (left, start), (right, to) in ring
                if not math.isclose(abs(left - right), 0)
            ]
        return loci
