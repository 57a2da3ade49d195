"""Slips in coefficients, put into words."""

from xlfuncs.functions.cells import FAILED
from xlfuncs.language import Words
from xlfuncs.survey.slips import Slip


def slips_text(slips: tuple[Slip, ...], words: Words) -> str:
    return "; ".join(words.label(f"slip.{slip.value}") for slip in slips)


def verdict_text(slips: tuple[Slip, ...], words: Words) -> str:
    return f"{FAILED} {slips_text(slips, words)}" if slips else words.label("holds")
