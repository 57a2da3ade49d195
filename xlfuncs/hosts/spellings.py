"""Excel saves a call to an add-in as [1]!NAME, with the add-in's path, or as _xludf.NAME."""

from xlfuncs.files.xlsx.formulas import function_name, tokens
from xlfuncs.functions import FUNCTIONS


def own_calls(formula: str) -> dict[str, str]:
    """Each spelling of one of our functions in the formula, with its plain form. Both end in the bracket."""
    calls = (token for token in tokens(formula) if token.kind == "call" and function_name(token) in FUNCTIONS)
    return {
        token.source: f"{function_name(token)}(" if token.source.upper() != f"{function_name(token)}(" else token.source
        for token in calls
    }


def mended(formula: str) -> str:
    plain = own_calls(formula)
    return "".join(plain.get(token.source, token.source) for token in tokens(formula)) if plain else formula
