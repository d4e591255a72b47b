import check_files as f
import pytest
from browser import open_page

import steelpier as sp
from steelpier.files._bundled import bundled
from steelpier.report._sheet import render_sheet


@pytest.mark.parametrize("name", ["t-pier", "bolted-splice"])
def test_the_examples_working_multiplies_out(name):
    assert f.multiply_out(sp.checks.check_file(bundled("experiments/examples") / f"{name}.toml")) > 20


def test_a_reviewer_sees_equation_formula_numbers_sources_and_verdict(tmp_path):
    name = "<b>橋脚</b> P_1 & {{ x }}"
    element = f.changed(f.BEAM, name=name, strengths=f.stresses(local=1500))
    path = tmp_path / "sheet.html"
    assessment = f.assess(tmp_path, element, {"name": name, "compression": 1e5}, {"torsion": 10})
    path.write_text(render_sheet(assessment), encoding="utf-8")
    with open_page(path, width=420) as visit:
        assert (visit.errors, visit.requests, visit.overflows()) == ([], [], False)
        assert visit.page.inner_text(".verdict").startswith("fail")
        first = visit.page.inner_text("#check-1")
        for text in (
            "Eq. (7.2) Compression",
            "ν·P/Pcu ≤ 1",
            f"Case {name}: 1.7 × 980660 / 1.5688e6 = 1.063",
            "default: column curve",
            "input: strengths.local",
            "the ratio by the Q-factor method",
        ):
            assert text in first
        assert "not checked Give warping_torsion" in visit.page.inner_text("#check-2")


def test_many_cases_show_only_the_governing_one(tmp_path):
    def sheet(count):
        cases = [{"name": f"load-{index}.", "tension": index + 1} for index in range(count)]
        return render_sheet(f.assess(tmp_path, f.BEAM, *cases)).split("<h2>Input")[0]

    few, many = sheet(12), sheet(13)
    assert all(f"load-{index}." in few for index in range(12))
    assert [index for index in range(13) if f"load-{index}." in many] == [12]
    assert "Of 13 load cases, only the one that governs" in many
