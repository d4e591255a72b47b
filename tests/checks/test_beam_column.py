import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_bvp
from scipy.linalg import eigh

import steelpier as sp

checks = sp.checks
METHODS = ("amplification", "conventional", "specification")
STRESSES = {
    "axial_stress": 40e6,
    "bending_stress": 50e6,
    "allowable_axial": 100e6,
    "allowable_bending": 110e6,
    "allowable_bending_cap": 140e6,
    "allowable_euler": 200e6,
}


def quiet_ratio(**keys):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sp.SteelpierWarning)
        return checks.stability_ratio(**keys)


def solved_moments(near, far, load_ratio):
    """M(x) from EI v'''' + P v'' = 0 with L = EI = 1, by collocation."""
    x = np.linspace(0, 1, 41)
    solution = solve_bvp(
        lambda _, v: np.array([v[1], v[2], v[3], -(np.pi**2) * load_ratio * v[2]]),
        lambda a, b: np.array([a[0], b[0], a[2] + near, b[2] + far]),
        x,
        np.zeros((4, x.size)),
        tol=1e-8,
        max_nodes=20_000,
    )
    assert solution.success
    fine = np.linspace(0, 1, 10_001)
    return fine, -solution.sol(fine)[2]


@pytest.mark.parametrize("load_ratio", [0.05, 0.3, 0.6, 0.95])
@pytest.mark.parametrize(("near", "far"), [(1, 0.9), (1, 0.3), (0, -2), (1, -0.3), (-0.8, 1), (-3, -2.99)])
def test_maximum_moment_agrees_with_the_solved_equation(near, far, load_ratio):
    x, moments = solved_moments(near, far, load_ratio)
    peak = checks.maximum_moment(moment=near, moment_far=far, load_ratio=load_ratio)
    assert peak.moment == pytest.approx(np.abs(moments).max(), rel=1e-6)
    assert peak.position == pytest.approx(x[np.abs(moments).argmax()], abs=2e-4)
    factor = checks.moment_factor(
        end_moment_ratio=min(near, far, key=abs) / max(near, far, key=abs),
        method="exact",
        load_ratio=load_ratio,
    )
    uniform = factor * max(abs(near), abs(far))
    assert solved_moments(uniform, uniform, load_ratio)[1].max() == pytest.approx(peak.moment, rel=1e-6)


def test_maximum_moment_at_the_edges():
    assert checks.maximum_moment(moment=2, moment_far=-3, load_ratio=0) == (3, 1)
    assert checks.maximum_moment(moment=0, moment_far=0, load_ratio=0.5).moment == 0
    assert checks.maximum_moment(moment=1, moment_far=1, load_ratio=1e-20) == pytest.approx((1, 0.5))
    with pytest.raises(sp.InputError, match="Euler"):
        checks.maximum_moment(moment=1, moment_far=1, load_ratio=[0.5, 1])


def test_approximate_factors():
    ends = [-1, -0.5, 0, 0.5, 1]
    assert checks.moment_factor(end_moment_ratio=ends) == pytest.approx([0.4, 0.4, 0.6, 0.8, 1])
    massonnet = checks.moment_factor(end_moment_ratio=ends, method="massonnet")
    assert massonnet**2 == pytest.approx([0.2, 0.175, 0.3, 0.575, 1])
    assert checks.moment_gradient_factor(end_moment_ratio=ends) == pytest.approx([2.3, 2.3, 1.75, 1.3, 1])
    with pytest.raises(sp.InputError, match="Give load_ratio"):
        checks.moment_factor(end_moment_ratio=0, method="exact")


def test_the_cantilevers_factor_is_close_to_the_exact_amplification():
    load = np.linspace(0.01, 0.5, 20)
    angle = np.pi / 2 * np.sqrt(load)
    approximate = checks.cantilever_moment_factor(load_ratio=load) / (1 - load)
    assert approximate == pytest.approx(np.tan(angle) / angle, rel=0.01)


@pytest.mark.parametrize(("ends", "within"), [(1, 1e-6), (0.5, 0.06), (0, 0.06)])
def test_lateral_torsional_moment_agrees_with_a_ritz_solution(ends, within):
    length, young, shear, weak, pure, warping = 6.0, 2e11, 7.7e10, 4.5e-5, 5.5e-7, 4.2e-6
    x, waves = (np.arange(2000) + 0.5) / 2000, np.arange(1, 9) * np.pi
    shapes = np.sin(np.outer(waves, x)) * (1 + (ends - 1) * x)
    twisting = (shear * pure * (waves / length) ** 2 + young * warping * (waves / length) ** 4) / 2
    exact = np.sqrt(eigh(np.diag(twisting), shapes @ shapes.T / x.size / (young * weak))[0][0])
    moment = checks.lateral_torsional_moment(
        length=length,
        modulus=young,
        shear_modulus=shear,
        inertia_weak=weak,
        torsion_constant=pure,
        warping_constant=warping,
        end_moment_ratio=ends,
    )
    assert exact * (1 - within) <= moment <= exact * (1 + 1e-6)


def test_amplification_has_no_floor_but_lateral_buckling_keeps_it():
    keys = STRESSES | {"axial_stress": 180e6, "allowable_bending": 50e6, "end_moment_ratio": -1}
    assert quiet_ratio(**keys) == pytest.approx(1.8 + 0.2 / 0.1 * 50 / (50 / 0.4))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("bending", [0, 50e6])
def test_the_euler_stress_fails(method, bending):
    keys = STRESSES | {
        "axial_stress": [200e6, 300e6, 2000e6],
        "allowable_axial": 1e12,
        "bending_stress": bending,
    }
    assert np.all(
        checks.stability_ratio(**keys, end_moment_ratio=0, method=method, cantilever=True) == np.inf
    )


@pytest.mark.parametrize("method", ["specification", "amplification"])
def test_warns_when_only_the_specifications_method_passes(method):
    with pytest.warns(sp.SteelpierWarning, match=r"passes .*0\.945.* fails it \(1\.114\)"):
        checks.stability_ratio(
            **STRESSES | {"bending_stress": 100e6, "allowable_bending": 137.5e6},
            end_moment_ratio=0,
            method=method,
        )
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        checks.stability_ratio(**STRESSES | {"bending_stress": [1e6, 1e9]}, end_moment_ratio=0, method=method)


@given(st.sampled_from(METHODS), st.floats(-1, 1), st.floats(0, 200e6), st.booleans())
def test_more_compression_never_helps_and_units_do_not_matter(method, ends, bending, cantilever):
    stresses = STRESSES | {"axial_stress": np.linspace(0, 250e6, 51), "bending_stress": bending}
    keys = {"end_moment_ratio": ends, "method": method, "cantilever": cantilever}
    ratios = quiet_ratio(**stresses, **keys)
    assert np.all(ratios[1:] >= ratios[:-1])
    in_kgf = {key: stress / 98066.5 for key, stress in stresses.items()}
    assert quiet_ratio(**in_kgf, **keys) == pytest.approx(ratios, rel=1e-12)
    assert np.array_equal(quiet_ratio(**stresses | {"bending_stress": -bending}, **keys), ratios)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"axial_stress": float("nan")}, "axial_stress = nan"),
        ({"axial_stress": -1.0}, "compression is positive"),
        ({"end_moment_ratio": 1.5}, "from -1 to 1"),
        ({"allowable_euler": 0}, "allowable_euler = 0"),
        ({"allowable_axial": "100 MPa"}, "not a plain number"),
        ({"method": "spec"}, "specification"),
        ({"axial_stress": [1, 2], "bending_stress": [1, 2, 3]}, "do not broadcast"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(sp.InputError, match=message):
        checks.stability_ratio(**STRESSES | {"end_moment_ratio": 0} | keys)
