"""Network adjustment"""

from typing import Any

from xlfuncs.functions import network_output
from xlfuncs.functions.declaration import Example, SheetFunction
from xlfuncs.functions.named_network import named_network
from xlfuncs.functions.network_output import POINT_RESULTS, RESIDUAL_RESULTS, SUMMARY
from xlfuncs.functions.sheet_rows import fitted
from xlfuncs.functions.topics._arguments import IN_LANGUAGE, NETWORK, RESULT_ROWS
from xlfuncs.language import Words

_LOOP = (
    [["A", None, None, 100]],
    [["A", "B", "dh", 1, 2], ["B", "A", "dh", -1.004, 2]],
)


def _points(points: Any, observations: Any, settings: Any, unit: Any, language: str, rows: float | None) -> Any:
    table = network_output.point_rows(
        named_network(points, observations, settings, unit).adjusted, Words(language, "network")
    )
    typed = {row[0]: (*row, None, None)[4:6] for row in points or () if len(row) > 4}
    # A point that took no part keeps the errors that were typed for it.
    kept = [(*row[:4], *typed[row[0]], *row[6:]) if row[0] in typed and row[4] != row[4] else row for row in table]
    return fitted(kept, rows, len(POINT_RESULTS))


def _residuals(points: Any, observations: Any, settings: Any, unit: Any, language: str) -> Any:
    adjusted = named_network(points, observations, settings, unit).adjusted
    found = dict(
        zip(
            adjusted.network.observations["place"].tolist(),
            network_output.residual_rows(adjusted, Words(language, "network")),
            strict=True,
        )
    )
    return [found.get(row, (None,) * len(RESIDUAL_RESULTS)) for row in range(len(observations))]


FUNCTIONS = (
    SheetFunction(
        "NETWORK_POINTS",
        "Adjusts a network by least squares. Every point with its errors and ellipse, in metres and degrees.",
        _points,
        (*NETWORK, IN_LANGUAGE, RESULT_ROWS),
        Example(
            _LOOP,
            [
                ["A", "", "", 100, "", "", 0, "", "", "", 0, ""],
                ["B", "", "", 101.002, "", "", 0.002, "", "", "", 0, ""],
            ],
        ),
        columns=POINT_RESULTS,
    ),
    SheetFunction(
        "NETWORK_RESIDUALS",
        "Beside each observation of a network: its residual in seconds or millimetres, and how it stands the test.",
        _residuals,
        (*NETWORK, IN_LANGUAGE),
        Example(_LOOP, [[2, 2, 0.5, 1, "OK"]] * 2),
        columns=RESIDUAL_RESULTS,
    ),
    SheetFunction(
        "NETWORK_SUMMARY",
        "Counts and tests of an adjusted network. m0 is expected to be 1.",
        lambda *arguments: network_output.summary(
            named_network(*arguments[:4]).adjusted, Words(arguments[4], "network")
        ),
        (*NETWORK, IN_LANGUAGE),
        Example(_LOOP, [[2, 1, 0, 1, 1.414, 0.031, 2.241, 1, 2.236, 0, 0, 0, ""]]),
        columns=SUMMARY,
    ),
)
