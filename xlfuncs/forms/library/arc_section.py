"""A point from its distances to two given points."""

from xlfuncs.forms.common import POINTS
from xlfuncs.forms.description import METRES, Form, Input
from xlfuncs.forms.library._sections import COVARIANCE, section_page, two_points

_GIVEN, _ARCS = two_points(Input("distance", METRES, "d"))
_ERRORS = f"ARC_SECTION_ERR({_ARCS},{{limits.m_dist}},{COVARIANCE})"

# The example is that of GeoEasy's manual.
FORM = Form(
    [
        section_page(
            "arc_section", _GIVEN, Input("m_dist", METRES, "md", default=0.01), f"ARC_SECTION({_ARCS})", _ERRORS
        ),
        POINTS,
    ],
    example={
        "given_points": [("11", 954.73), ("12", 1117.28)],
        "new_point": {"new_id": "5002"},
        "points": [("11", 91515.44, 2815.22), ("12", 90661.58, 1475.28)],
    },
)
