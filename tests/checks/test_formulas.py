import inspect

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import steelpier as sp

checks = sp.checks


def test_no_safety_factor_has_a_default():
    functions = [getattr(checks, name) for name in checks.__all__]
    factors = [inspect.signature(function).parameters.get("safety_factor") for function in functions]
    assert {factor.default for factor in factors if factor} == {inspect.Parameter.empty}


def test_scalars_give_a_float_and_arrays_broadcast():
    assert isinstance(checks.strength_ratio(demand=-1, capacity=4, safety_factor=2), float)
    ratios = checks.strength_ratio(demand=[1, -2], capacity=[[4], [8]], safety_factor=2)
    assert ratios.tolist() == [[0.5, 1], [0.25, 0.5]]


def test_a_load_without_its_capacity_is_refused():
    with pytest.raises(sp.InputError, match="come with capacity_weak"):
        checks.bending_ratio(moment_strong=1, capacity_strong=2, moment_weak=1, safety_factor=1)
    keys = {
        "compression": 1,
        "axial_capacity": 9,
        "moment_strong": 1,
        "capacity_strong": 9,
        "euler_strong": 9,
    }
    with pytest.raises(sp.InputError, match="come with euler_weak"):
        checks.beam_column_ratio(**keys, moment_weak=1, capacity_weak=9, safety_factor=1)


def test_the_q_factor_method_is_never_below_the_product_rule():
    keys = {"slenderness": np.linspace(0, 3, 31), "yield_stress": 240e6, "local_strength": 120e6}
    product, q_factor = (checks.compression_strength(**keys, method=name) for name in ("product", "q_factor"))
    assert np.all(q_factor >= product)
    assert (product[20], q_factor[20]) == pytest.approx((120e6 / 4.773, 120e6 / 2.773))


def test_torsion_thresholds_include_their_ends():
    ratios = checks.torsion_ratio(
        torsion=1,
        torsion_capacity=10,
        warping_torsion=1,
        warping_capacity=5,
        torsion_parameter=[0.399, 0.4, 10, 10.001, np.inf],
        safety_factor=1,
    )
    assert ratios == pytest.approx([0.2, 0.3, 0.3, 0.1, 0.1])
    keys = {"length": 2, "shear_modulus": 1, "torsion_constant": 9, "modulus": 4}
    assert checks.torsion_parameter(**keys, warping_constant=[1, 0]).tolist() == [3, np.inf]


def test_bolt_rows_carry_the_whole_force_and_moment():
    positions = np.random.default_rng(1).permutation(np.linspace(-0.995, 0.995, 200))
    forces = checks.bolt_row_forces(axial_force=[5e5, 0], moment=[2e5, -3e5], positions=positions, depth=2)
    assert forces.sum(axis=1) == pytest.approx([5e5, 0], abs=1e-6)
    assert -forces @ positions == pytest.approx([2e5, -3e5], rel=1e-4)


@pytest.mark.parametrize(
    ("positions", "message"), [([0.1, 0.1], "once"), ([0.1, 0.6], "within 0.5 m"), ([0.0], "no lever arm")]
)
def test_impossible_bolt_rows(positions, message):
    with pytest.raises(sp.InputError, match=message):
        checks.bolt_row_forces(axial_force=0, moment=1, positions=positions, depth=1)


@pytest.mark.parametrize("exponent", [1.5, 2, 2 + 1e-12, 3, 4.2])
def test_a_crack_grown_for_its_life_reaches_its_final_size(exponent):
    keys = {"initial_size": 5e-4, "final_size": 0.02, "coefficient": 1.5e-11, "geometry_factor": 1.12}
    life, idle = checks.crack_growth_life(
        **keys, stress_range=[80e6, 0], exponent=exponent, intensity_unit=1e6
    )
    grown = solve_ivp(
        lambda _, a: 1.5e-11 * (1.12 * 80 * np.sqrt(np.pi * a)) ** exponent,
        (0, life),
        [5e-4],
        rtol=1e-10,
        atol=0,
    )
    assert grown.y[0, -1] == pytest.approx(0.02, rel=1e-6)
    assert idle == np.inf


def test_bolt_rows_need_the_lever_arm_of_their_strips():
    forces = checks.bolt_row_forces(axial_force=0, moment=1, positions=[-0.25, 0.25], depth=1)
    assert forces == pytest.approx([1.5, -1.5])
    with pytest.raises(sp.InputError, match="span the depth"):
        checks.bolt_row_forces(axial_force=0, moment=1, positions=[-0.24, 0.24], depth=1)


def test_a_switch_is_true_or_false():
    assert checks.deflection_limit(span=12, bridge="other", cantilever=np.True_) == pytest.approx(0.03)
    with pytest.raises(sp.InputError, match="True or False"):
        checks.deflection_limit(span=12, bridge="other", cantilever="false")
