"""Forward intersection of two oriented directions."""

from xlfuncs.forms.common import POINTS
from xlfuncs.forms.description import ANGLE, SECONDS, Form, Input
from xlfuncs.forms.library._sections import COVARIANCE, section_page, two_points

_GIVEN, _RAYS = two_points(Input("bearing", ANGLE, "φ"))
_ERRORS = f"INTERSECTION_ERR({_RAYS},{{limits.m_dir}},{COVARIANCE})"

# The example is a test case of SurveyingCalculation.
FORM = Form(
    [
        section_page(
            "intersection", _GIVEN, Input("m_dir", SECONDS, "m", default=5), f"INTERSECTION({_RAYS})", _ERRORS
        ),
        POINTS,
    ],
    example={
        "given_points": [("1", "24 59 59"), ("2", "310 00 00")],
        "new_point": {"new_id": "T"},
        "points": [("1", -150, -120), ("2", 130, 75)],
    },
)
