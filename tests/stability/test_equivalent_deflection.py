import math

import numpy as np
import pytest

import steelpier as sp
from steelpier.stability import FibreModel, column_strength, equivalent_deflection, member_deflections

STEEL = sp.Steel(355e6, 205e9)
PLATES = "flange_width (mm),depth (mm),flange_thickness (mm),web_thickness (mm)"
ENDS = ",".join(f"{end}_{axis} (m)" for end in ("start", "end") for axis in "xyz")


def members(tmp_path, header, *rows, **options):
    path = tmp_path / "members.csv"
    path.write_text("\n".join([f"member,{PLATES},{header}", *rows]), encoding="utf-8")
    return member_deflections(path, **options)


@pytest.mark.parametrize("section", [sp.Box(0.4, 0.6, 0.02, 0.012), sp.ISection(0.4, 0.5, 0.02, 0.012)])
@pytest.mark.parametrize(
    ("slenderness", "ratio", "target"), [(0.6, 0.5, 0.782), (1.3, 0.9, 0.5 / 0.81 / 2.463)]
)
def test_the_bowed_column_carries_the_product_of_the_two_curves(section, slenderness, ratio, target):
    found = column_strength(
        section,
        STEEL,
        height=math.pi * slenderness * math.sqrt(section.inertia_weak / section.area * 205e9 / 355e6),
        initial_deflection=equivalent_deflection(slenderness, ratio, section=section, steel=STEEL),
        local_buckling=False,
        model=FibreModel(
            residual_stress=0, hardening=0.01, compressive_yield=min(1, 0.5 / ratio**2), refinement=2
        ),
    )
    assert found.load_ratio == pytest.approx(target, rel=1e-3)


def test_stocky_members_get_the_least_deflection():
    assert {equivalent_deflection(value, 0.5) for value in (0, 0.1, 0.2, 0.21)} == {0.001}
    with pytest.warns(sp.SteelpierWarning, match="stronger than the specification"):
        assert equivalent_deflection(0.25, 1.4) == 0.001


def test_a_deflection_beyond_the_papers_range_is_warned_of():
    with pytest.warns(sp.SteelpierWarning, match="L/100"):
        assert equivalent_deflection(2.5, 1.2) > 0.01


def test_the_quadratic_is_marked_uncertain_and_refused_where_it_turns_negative():
    with pytest.warns(sp.SteelpierWarning, match="uncertain"):
        assert equivalent_deflection(1, 1, method="quadratic") == pytest.approx(1 / 241.9)
    with pytest.raises(sp.InputError, match="fibre"):
        equivalent_deflection(2, 1.2, method="quadratic")


@pytest.mark.parametrize(
    ("values", "words"), [((80, 0.5), "not L/r"), ((1, 40), "not b/t"), ((-1, 1), "slenderness")]
)
def test_bad_parameters_are_refused_by_name(values, words):
    with pytest.raises(sp.InputError, match=words):
        equivalent_deflection(*values)


def test_a_members_values_follow_from_its_plates(tmp_path):
    header = "length (m),yield_stress (MPa),modulus (GPa)"
    found = members(tmp_path, header, "a,500,500,10,10,15,235,200").sel(member="a")
    box = sp.Box(0.5, 0.5, 0.01, 0.01)
    slenderness = 15 / math.sqrt(box.inertia_strong / box.area) / math.pi * math.sqrt(235 / 200e3)
    ratio = 48 * math.sqrt(235 / 200e3 * 12 * 0.91 / 4) / math.pi
    assert [found.slenderness, found.width_thickness] == pytest.approx([slenderness, ratio])
    assert found.compressive_yield_stress == pytest.approx(235e6 * 0.5 / ratio**2)
    assert found.deflection == pytest.approx(15 * equivalent_deflection(slenderness, ratio, section=box))


def test_nodes_lie_on_a_half_sine_in_the_direction_of_bending(tmp_path):
    rows = [
        "sloping,400,500,16,16,SM400,1,2,3,7,2,11,strong,,,",
        "sideways,400,500,16,16,SM400,1,2,3,7,2,11,,,,",
        "upright,400,500,16,16,SM400,0,0,0,0,0,10,Ｓｔｒｏｎｇ,,,",
        "turned,400,500,16,16,SM400,0,0,0,0,0,10,strong,0,-2,5",
    ]
    found = members(tmp_path, f"steel,{ENDS},axis,web_x,web_y,web_z", *rows, elements=4)
    nodes = np.stack([found.x, found.y, found.z], axis=-1)
    bow = nodes - np.linspace(nodes[:, 0], nodes[:, -1], 5, axis=1)
    directions = np.array([[0.8, 0, -0.6], [0, 1, 0], [1, 0, 0], [0, -1, 0]])
    size = np.outer(found.deflection, [0, 0.5**0.5, 1, 0.5**0.5, 0])
    assert bow == pytest.approx(size[..., None] * directions[:, None], abs=1e-12)
    assert nodes[0, [0, -1]].tolist() == [[1, 2, 3], [7, 2, 11]]
    assert found.axis.values.tolist() == ["strong", "weak", "strong", "strong"]


def test_a_member_with_no_answer_has_a_status_and_the_rest_finish(tmp_path):
    rows = ["a,500,500,12,12,SM400,12,", "b,500,500,12,12,SM400,40,1.2"]
    with pytest.warns(sp.SteelpierWarning) as caught:
        found = members(tmp_path, "steel,length (m),width_thickness", *rows, method="quadratic")
    assert found.status.values.tolist() == ["uncertain", "out_of_range"] and len(caught) == 2
    assert found.x.isnull().all("node").values.tolist() == [False, True]


def test_an_unknown_column_is_not_ignored_in_silence(tmp_path):
    with pytest.warns(sp.SteelpierWarning, match='"outstands".*"outstand"'):
        members(tmp_path, "steel,length (m),outstands (mm)", "a,500,500,12,12,SM400,12,20")


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ("steel,length", ["a,500,500,12,12,SM400,12"], '"length": no unit'),
        ("steel,length (m)", ["a,500,500,300,12,SM400,12"], "line 2: flange_thickness"),
        ("steel,length (m)", ["a,500,500,12,12,SM400,12000"], "line 2: a length of 12000 m"),
        (
            "steel,length (m)",
            ["a,500,500,12,12,SM400,-1", "b,500,,12,12,SM400,9"],
            "line 2: length.*\n.*3: depth",
        ),
        ("steel,length (m)", ["a,500,500,12,12,SM400,9"] * 2, "line 3: .*also on line 2"),
        ("steel,length (m)", ["a,500,500,12,12,SM40,9"], "SM400"),
        ("steel,length (m)", ["a,500,500,1,1,SM400,9"], "width_thickness"),
        ("length (m)", ["a,500,500,12,12,9"], "yield_stress is missing"),
        (
            "steel,length (m),outstand (mm)",
            ["a,500,500,12,12,SM400,9,", "b,500,500,12,12,SM400,9,x"],
            "line 3",
        ),
        ("steel,start_x (m),start_y (m)", ["a,500,500,12,12,SM400,0,0"], "start_z is missing"),
        (f"steel,{ENDS}", ["a,500,500,12,12,SM400,1,1,1,1,1,1"], "same point"),
        (f"steel,{ENDS},length (m)", ["a,500,500,12,12,SM400,0,0,0,0,0,9,12"], "9 m apart"),
        (f"steel,{ENDS},web_x,web_y,web_z", ["a,500,500,12,12,SM400,0,0,0,0,0,9,0,0,1"], "across"),
    ],
)
def test_bad_tables_are_refused_by_line(tmp_path, header, rows, words):
    with pytest.raises(sp.InputError, match=words):
        members(tmp_path, header, *rows)
