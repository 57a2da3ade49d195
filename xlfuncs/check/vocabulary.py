"""The words by which a table of coefficients names its columns and rows, in their plain spelling."""

import re

from xlfuncs.files.tables import Vocabulary
from xlfuncs.files.tables.heads import POINT_WORDS


def _coefficient(letter: str) -> str:
    qualifier = r"koef|coef|uz\b|for\b|of\b|d[xy]\b|prav|dir|dulj|duz|dist"
    return rf"^{letter} ?(\d|[ijk]{{1,2}})?$|\b(koef|coef)\w* {letter}\b|^{letter} ({qualifier})"


HEADS: Vocabulary = {
    "control": r"\ba( 2)? \+ b|kontrol|control|check|^(σ|sum|suma|zbroj|zbir|aa|ab|bb)$",
    "dy": r"\bd ?y[a-z]{0,2}\b(?<!a dy)(?<!b dy)|^d ?e$|^y\w?( 0)? - y",
    "dx": r"\bd ?x[a-z]{0,2}\b(?<!a dx)(?<!b dx)|^d ?n$|^x\w?( 0)? - x",
    "a": _coefficient("a"),
    "b": _coefficient("b"),
    **{role: POINT_WORDS[role] for role in ("serial", "y", "x")},
    "bearing": r"smj?er|direkc|bearing|azimut|nagib|^(ν|ni|φ|α|θ)\b",
    "distance": r"^(dulj|duz|dist|length|stran|side|udalj|rastoj)|^[sd]( \d| ?[ijk])?$",
    "kind": r"^(vrsta|tip|type|kind|opaz|obs|mj?erenj)",
    "other": r"^([fphz]|tezin\w*|weight|napom\w*|prim[j]?ed\w*|remark\w*|notes?)$",
    **{role: POINT_WORDS[role] for role in ("station", "id")},
}

NEW_POINT = re.compile(r"\b(0|[yx] ?o|new|nov\w*|trazen\w*|pribl\w*|approx\w*|privrem\w*)\b")
INNER = re.compile(r"\b(inner|unut\w*)\b")
OUTER = re.compile(r"\b(outer|vanjsk\w*|spolj\w*|dulj\w*|duzin\w*|distances?)\b")
OF_A_DISTANCE = re.compile(r"^(dulj|duz|dist|len)")
OF_A_DIRECTION = re.compile(r"prav|^dir|^smj?er")
