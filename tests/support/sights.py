"""Simulated hand computations of coefficients, with slips. Nothing here uses the code under test."""

import math
from types import SimpleNamespace

SLIPS = ("sign_a", "sign_b", "both_signs", "swapped", "decimal_point", "transposed", "wrong_digit", "neighbour")


def dms(degrees):
    minutes, seconds = divmod(round(degrees * 3600) % 1_296_000, 60)
    return minutes // 60, minutes % 60, seconds


def sights(random, count, per=1, decimals=2, shortest=80, new=None):
    """`per` None gives distances. Coordinates are exact here, and are written to the centimetre."""
    rows = []
    for number in range(count):
        y0, x0 = new or (5_413_000 + random.uniform(0, 5000), 5_040_000 + random.uniform(0, 5000))
        s, turn = math.exp(random.uniform(math.log(shortest), math.log(3000))), random.uniform(0, 2 * math.pi)
        dy, dx = s * math.sin(turn), s * math.cos(turn)
        a, b = (dx / s, dy / s) if per is None else (-206265 * per * dy / s**2, 206265 * per * dx / s**2)
        lengths = {"y0": y0, "x0": x0, "y": y0 - dy, "x": x0 - dx, "dy": dy, "dx": dx, "s": s}
        rows.append(
            SimpleNamespace(
                id=f"T{number + 1}",
                bearing=math.degrees(turn),
                a=round(a, decimals),
                b=round(b, decimals),
                **{name: round(value, 2) for name, value in lengths.items()},
            )
        )
    return rows


def slipped(row, slip, random, decimals=2, neighbour=None):
    """The row's a and b after a slip. It may happen to change nothing."""
    a, b = row.a, row.b
    digits = list(f"{round(abs(a) * 10**decimals):0{decimals + 1}d}")
    place = random.integers(len(digits) - 1)
    if slip == "transposed":
        digits[place : place + 2] = digits[place + 1], digits[place]
    else:
        digits[random.integers(len(digits))] = str(random.integers(10))
    retyped = math.copysign(int("".join(digits)) / 10**decimals, a)
    return {
        "sign_a": (-a, b),
        "sign_b": (a, -b),
        "both_signs": (-a, -b),
        "swapped": (b, a),
        "decimal_point": (a, round(b * 10, decimals)),
        "neighbour": (neighbour.a if neighbour else a, b),
        "three_units": (round(a + 3 / 10**decimals, decimals), b),
    }.get(slip, (retyped, b))
