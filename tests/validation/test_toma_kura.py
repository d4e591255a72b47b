"""Toma and Kura's two examples, in their kgf and cm. Each printed ratio must come out within 0.002."""

from math import sqrt

import check_files as f
import pytest

import steelpier as sp
from steelpier.files._bundled import bundled

T_PIER = {
    "axial_stress": 518,
    "bending_stress": 2284,
    "end_moment_ratio": 0,
    "allowable_axial": 2897,
    "allowable_bending": 3150,
    "allowable_bending_cap": 3150,
    "allowable_euler": 28250,
}
I_RESULTS = [
    (1.0, "conventional", 0.997),
    (1.0, "specification", 0.997),
    (1.0, "amplification", 0.997),
    (0.1, "conventional", 0.997),
    (0.1, "specification", 0.825),
    (0.1, "amplification", 0.948),
]


def printed(ratio):
    return pytest.approx(ratio, abs=0.002)


@pytest.mark.parametrize(("method", "ratio"), [("conventional", 0.917), ("specification", 0.622)])
def test_t_pier(tmp_path, method, ratio):
    assert sp.checks.stability_ratio(**T_PIER, method=method) == printed(ratio)
    text = (bundled("experiments/examples") / "t-pier.toml").read_text(encoding="utf-8")
    path = tmp_path / "t-pier.toml"
    path.write_text(text.replace('method = "amplification"', f'method = "{method}"'), encoding="utf-8")
    assert f.ratios(sp.checks.check_file(path))["7.12"] == printed(ratio)


def test_the_printed_0_928_amplifies_the_moment_twice():
    load = 518 / 28250
    once = sp.checks.cantilever_moment_factor(load_ratio=load) / (1 - load)
    assert 3275 * once == pytest.approx(3321, rel=0.001)
    twice = sp.checks.stability_ratio(**T_PIER | {"bending_stress": 2284 * once}, method="conventional")
    assert twice == printed(0.928)
    assert sp.checks.stability_ratio(**T_PIER, cantilever=True) == printed(0.914)
    example = sp.checks.check_file(bundled("experiments/examples") / "t-pier.toml")
    assert f.ratios(example)["7.12"] == printed(0.914)


def i_section():
    """The stresses, and the allowable stresses by the specification's tabulated formulas for SS400."""
    section = sp.ISection(flange_width=30, depth=62, flange_thickness=1.0, web_thickness=1.2)
    weak, strong = (
        300 / sqrt(inertia / section.area) for inertia in (section.inertia_weak, section.inertia_strong)
    )
    return {
        "axial_stress": 49_000 / section.area,
        "bending_stress": 1_500_000 * 31 / section.inertia_strong,
        "allowable_axial": (1400 - 8.4 * (weak - 20)) * 2.2e6 * (1.2 / 60) ** 2 / 1400,
        "allowable_bending": 1400 - 12 * (sqrt(3 + 72 / (2 * 30)) * 300 / 30 - 9),
        "allowable_bending_cap": 1400,
        "allowable_euler": 1.2e7 / round(strong, 1) ** 2,  # The paper rounds this l/r to 12.4.
    }


def test_the_i_sections_stresses_follow_from_its_dimensions():
    assert list(i_section().values()) == pytest.approx([371, 601, 715, 1262, 1400, 78_043], rel=0.002)


@pytest.mark.parametrize(("ends", "method", "ratio"), I_RESULTS)
def test_i_section(ends, method, ratio):
    assert sp.checks.stability_ratio(**i_section(), end_moment_ratio=ends, method=method) == printed(ratio)


def beam(tmp_path, ends, **keys):
    element = f.changed(f.BEAM, safety_factor=2400 / 1400, **keys)
    loads = {"compression": 49_000, "moment_strong": 1.5e6, "moment_strong_far": ends * 1.5e6}
    return f.ratios(f.assess(tmp_path, element, **loads))["7.12"]


@pytest.mark.parametrize(("ends", "method", "ratio"), I_RESULTS)
def test_i_section_from_a_file_with_the_default_curves(tmp_path, ends, method, ratio):
    # The paper does not let the flange's local buckling limit the bending strength.
    assert beam(tmp_path, ends, method=method, strengths=f.stresses(local_bending=2400)) == printed(ratio)


def test_the_flange_that_the_paper_leaves_out_fails_the_i_section(tmp_path):
    outstand = 0.43 * 3.14159**2 * 2.1e6 / 10.92 / 14.4**2 / 2 * 1400 / 2400
    assert outstand == pytest.approx(1148, abs=1)
    assert beam(tmp_path, 0.1) == printed(371 / 715 + 601 / outstand)
