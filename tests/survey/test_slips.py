import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.support.numerics import RHO
from xlfuncs.survey.slips import Slip, expected, judge


@pytest.mark.parametrize(
    ("a", "b", "slips"),
    [
        (-123.76, 165.01, ()),
        (123.76, 165.01, (Slip.SIGN_A,)),
        (-123.76, -165.01, (Slip.SIGN_B,)),
        (123.76, -165.01, (Slip.BOTH_SIGNS,)),
        (165.01, -123.76, (Slip.SWAPPED,)),
        (-12.38, 165.01, (Slip.DECIMAL_POINT,)),
        (-1237.6, 1650.1, (Slip.DECIMAL_POINT,)),
        (-132.76, 165.01, (Slip.TRANSPOSED,)),
        (-123.76, 168.01, (Slip.WRONG_DIGIT,)),
        (-123.76, 165.02, (Slip.WRONG_DIGIT,)),
        (-123.76, 206.26, (Slip.NEIGHBOUR,)),
        (123.76, 156.01, (Slip.SIGN_A, Slip.TRANSPOSED)),
        (-488.12, 165.01, (Slip.UNEXPLAINED,)),
    ],
)
def test_each_slip_is_named(a, b, slips):
    right = expected(np.array([600.0, 0]), np.array([800.0, 1000]), 0, 0, per=1)
    assert judge(np.array([a, 0]), np.array([b, 206.26]), right, 0.01) == [slips, ()]


@given(st.floats(-3000, 3000), st.floats(-3000, 3000), st.integers(0, 4), st.integers(0, 3), st.booleans())
def test_correct_rounding_of_inputs_and_results_raises_no_alarm(dy, dx, decimals, input_decimals, direction):
    s = np.hypot(dy, dx)
    assume(s > 10)
    a, b = (-RHO * dy / s**2, RHO * dx / s**2) if direction else (dx / s, dy / s)
    slack = 0.5 * 10**-input_decimals
    right = expected(round(dy, input_decimals), round(dx, input_decimals), slack, slack, 1 if direction else None)
    assert judge(round(a, decimals), round(b, decimals), right, 10**-decimals) == [()]
