import numpy as np
import pytest

from tests.support.chain import simulated
from tests.support.forms import filled
from xlfuncs.forms.library import FORMS

EXAMPLE = FORMS["network"].example


def test_tolerance_and_errors_match_the_scatter():
    f_beta, tolerance, _, transverse = simulated(400)
    assert np.std(3 * f_beta / tolerance) == pytest.approx(1, abs=0.1) and np.mean(np.abs(f_beta) < tolerance) > 0.99
    assert np.std(transverse) == pytest.approx(1, abs=0.1)


def test_every_chained_form_follows_the_network_at_once():
    def errors(**accuracy):
        _, _, _, traverse, polar, stake_out, city = filled("network", accuracy={"a_priori": 1} | accuracy).pages
        cells = (traverse.column("controls.limit")[1], polar.column("sights.transverse_error")[2])
        return np.array([*cells, stake_out.value("staked.transverse_error"), city.value("chosen.my")])

    assert (errors(m_dir=9, m_dist=15) > errors()).all()


def test_mihailovics_errors_are_those_of_the_network_on_its_common_points():
    """Two independent ways: transforming a free network's cofactors, and adjusting with those points as the datum."""
    common = [row[0] for row in EXAMPLE["chosen"] if len(row) > 1]
    city = filled("network", points=[(*point, None, None, None, "datum") for point in EXAMPLE["points"][:3]]).pages[-1]
    direct = filled(
        "network", points=[(*row, None, None, None, "datum") for row in EXAMPLE["chosen"] if row[0] in common]
    ).page
    expected = dict(zip(direct.column("adjusted.id"), direct.column("adjusted.my"), strict=True))
    count = len(EXAMPLE["chosen"])
    assert city.column("chosen.my")[:count] == pytest.approx(
        [expected[name] for name in city.column("chosen.id")[:count]], rel=1e-3
    )
    assert city.column("chosen.customary_my")[:count] != pytest.approx(city.column("chosen.my")[:count], rel=0.05)
