"""Labels, hints and verdicts in each language.

A catalogue is a TOML file here. Each entry lists English, Croatian and Serbian, as "label" or
"label | hint". Serbian Cyrillic is transliterated; symbols and what stands in `backticks` stay Latin.
"""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from xlfuncs.notation import NotationError, quoted

LANGUAGES = {"en": "English", "hr": "Hrvatski", "sr": "Srpski (latinica)", "sr-Cyrl": "Српски (ћирилица)"}

_COLUMN = {"en": 0, "hr": 1, "sr": 2, "sr-Cyrl": 2}
_SPELLINGS = {name.lower(): name for name in LANGUAGES} | {"sr-latn": "sr"}
_BORROWS = {"job": ("network", "traverse")}
_LATIN = [*"abvgdđežzijklmnoprstćufhcčš", "lj", "nj", "dž"]
_CYRILLIC = dict(zip(_LATIN, "абвгдђежзијклмнопрстћуфхцчшљњџ", strict=True))
_LETTER = re.compile("lj|nj|dž|.", re.IGNORECASE)
_WORD = re.compile(r"`([^`]*)`|\w+")
_SYMBOL = re.compile(r".*[qwxyQWXY_\dα-ωΑ-Ω²].*|[ABM]|[bcdfghlmnt]|[mck]m")


def read_language(text: str) -> str:
    language = _SPELLINGS.get(text.lower().replace("_", "-"))
    if language is None:
        raise NotationError(f"must be one of {', '.join(LANGUAGES)}, got {quoted(text)}")
    return language


@dataclass(frozen=True)
class Words:
    """Looks "block.key" up in `topic`'s catalogue and in the common one, and failing that "key" alone."""

    language: str = "en"
    topic: str = "common"

    def label(self, key: str, default: str | None = None) -> str:
        text = _text(self, key)
        if text is None and default is None:
            raise KeyError(f"no text for {key} in {self.topic}.toml")
        return (default or "") if text is None else text.partition(" | ")[0]

    def hint(self, key: str) -> str:
        return (_text(self, key) or "").partition(" | ")[2]


@cache
def catalogue(topic: str) -> dict[str, list[str]]:
    def flattened(entries: dict[str, Any], prefix: str) -> dict[str, list[str]]:
        flat: dict[str, list[str]] = {}
        for key, entry in entries.items():
            flat |= flattened(entry, f"{prefix}{key}.") if isinstance(entry, dict) else {prefix + key: entry}
        return flat

    return flattened(tomllib.loads(Path(__file__).with_name(f"{topic}.toml").read_text(encoding="utf-8")), "")


@cache
def _text(words: Words, key: str) -> str | None:
    for spelling, topic in product(
        (key, key.partition(".")[2]), (words.topic, *_BORROWS.get(words.topic, ()), "common")
    ):
        if entry := catalogue(topic).get(spelling):
            text = entry[_COLUMN[words.language]]
            return _WORD.sub(_in_cyrillic, text) if words.language == "sr-Cyrl" else text.replace("`", "")
    return None


def _in_cyrillic(word: re.Match[str]) -> str:
    if word[1] is not None or _SYMBOL.fullmatch(word[0]):
        return word[1] or word[0]

    def letter(latin: re.Match[str]) -> str:
        cyrillic = _CYRILLIC.get(latin[0].lower(), latin[0])
        return cyrillic.upper() if latin[0][0].isupper() else cyrillic

    return _LETTER.sub(letter, word[0])
