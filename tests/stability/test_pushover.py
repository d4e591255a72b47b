import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import steelpier as sp
from steelpier.stability import FibreModel, pushover_curve
from steelpier.stability._pushover import pushover

STEEL, TUBE = sp.Steel(235e6, 200e9), sp.Tube(3.0, 0.06)
SQUASH, RIGIDITY = 235e6 * TUBE.area, 200e9 * TUBE.inertia_strong


def pushed(height=30.0, ratio=0.3, strain=0.02, run=pushover_curve, **options):
    return run(TUBE, STEEL, height=height, axial_force=ratio * SQUASH, limit_strain=strain, **options)


@pytest.mark.parametrize("height", [5.0, 30.0, 80.0])
def test_the_stiffness_is_the_beam_columns(height):
    angle = height * math.sqrt(0.3 * SQUASH / RIGIDITY)
    expected = 0.3 * SQUASH / height * angle / (math.tan(angle) - angle)
    assert pushed(height).stiffness == pytest.approx(expected, rel=1e-4)


def test_an_elastic_pier_stops_at_the_closed_form_displacement():
    found = pushed(ratio=0, strain=0.001)
    # The mean moment over the lowest 0.75 m is that at 0.375 m.
    force = 0.001 * RIGIDITY / 1.5 / (30 - 0.375)
    assert found.ultimate_displacement == pytest.approx(force * 30**3 / (3 * RIGIDITY), rel=1e-6)
    assert found.yield_force == pytest.approx(force, rel=1e-6)


def test_without_hardening_the_base_reaches_the_plastic_moment():
    found = pushed(strain=0.1, model=FibreModel(residual_stress=0))
    moment = found.force[-1] * 30 + 0.3 * SQUASH * found.ultimate_displacement
    assert moment == pytest.approx(235e6 * (3**3 - 2.88**3) / 6 * math.cos(0.15 * math.pi), rel=5e-3)


@given(st.floats(2, 70), st.floats(0.001, 0.95), st.floats(0.0005, 0.2))
def test_the_fit_is_an_oscillator_with_the_curves_end_and_energy(height, ratio, strain):
    found = pushed(height, ratio, strain, pushover)
    angle = height * math.sqrt(ratio * SQUASH / RIGIDITY)
    assert found.status == ("ok" if angle < math.pi / 2 and strain > ratio * 235e6 / 200e9 else "unstable")
    if found.status != "ok":
        return
    names = ("stiffness", "yield_force", "post_yield_stiffness", "ultimate_displacement")
    spring = sp.Oscillator(mass=1.0, **{name: getattr(found, name) for name in names})
    plastic = spring.ultimate_displacement - spring.yield_displacement
    last = spring.yield_force + spring.post_yield_stiffness * plastic
    energy = (spring.yield_force * spring.yield_displacement + (spring.yield_force + last) * plastic) / 2
    assert last == pytest.approx(found.force[-1], abs=1e-5 * spring.yield_force)
    assert energy == pytest.approx(np.trapezoid(found.force, found.displacement), rel=1e-5)
    assert (found.governs == "collapse") == (found.force[-1] < 1e-9 * spring.yield_force)


@pytest.mark.parametrize("hardening", [0, 0.01])
@pytest.mark.parametrize("height", [10, 30])
def test_the_spring_does_not_depend_on_the_mesh(hardening, height):
    coarse, fine = (
        pushed(height, model=FibreModel(residual_stress=0, hardening=hardening, refinement=n)) for n in (1, 4)
    )
    assert coarse.yield_force == pytest.approx(fine.yield_force, rel=2e-3)
    assert coarse.ultimate_displacement == pytest.approx(fine.ultimate_displacement, rel=0.01)


def test_a_pier_that_yields_under_its_load_alone_still_gets_a_falling_slope():
    found = pushed(3.0, 0.757, 0.0028, model=FibreModel())
    assert found.post_yield_stiffness < found.stiffness
    assert (found.force <= found.stiffness * found.displacement * (1 + 1e-12)).all()


def test_a_pier_that_cannot_stand_is_a_status():
    assert pushed(200).status == pushed(ratio=1.2, run=pushover).status == "unstable"
    assert math.isnan(pushed(200).yield_force)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ratio": 1.0}, "axial_force.*squash load"),
        ({"ratio": -0.1}, "axial_force"),
        ({"strain": 2}, "limit_strain = 2.*0.02"),
        ({"height": 30000}, "height"),
    ],
)
def test_bad_input_is_refused_by_name(options, words):
    with pytest.raises(sp.InputError, match=words):
        pushed(**options)
