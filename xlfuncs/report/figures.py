"""Numbers and angles as a report prints them."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal

from xlfuncs.notation.angles import Unit, write_angle

_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)
_MARKS = str.maketrans("'\"", "′″")


def fixed(value: float, decimals: int, language: str) -> str:
    """Rounded as a spreadsheet shows it, and never as -0.000."""
    rounded = Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-decimals), context=_EXACT)
    return localised(f"{rounded if rounded else abs(rounded):f}", language)


def localised(figure: str, language: str) -> str:
    """A number or an angle with the language's decimal sign and true minute and second marks."""
    return (figure if language == "en" else figure.replace(".", ",")).translate(_MARKS)


def places_needed(values: Sequence[float], least: int, most: int) -> int:
    """So that no typed digit is lost."""
    fits = (n for n in range(least, most) if all(abs(value - round(value, n)) < 0.1**most / 2 for value in values))
    return next(fits, most)


def angle_places(degrees: Sequence[float], unit: Unit, least: int) -> int:
    """Decimals of a second, or their like in other units, that keep every typed digit."""
    finest = [write_angle(angle, unit, 3).rstrip('"') for angle in degrees]
    return max([least, *(len(text[-3:].rstrip("0")) for text in finest)])
