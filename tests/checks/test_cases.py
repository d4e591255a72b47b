"""Load cases from CSV files."""

import check_files as f
import pytest

import steelpier as sp

CLEAN = "member,case,compression (tf),moment_strong (tf*m)\n橋脚,常時,20.5,5\n橋脚,地震時,30,-12.5\n"
LOADS = {"compression": 2.05e4, "moment_strong": 5e5}, {"compression": 3e4, "moment_strong": -1.25e6}


def run(folder, text, encoding="utf-8", **keys):
    (folder / "forces.csv").write_bytes(text.encode(encoding))
    member = {"name": "橋脚", "ids": [101, "102"], **f.BEAM[1]}
    return f.checked(
        f.write(folder, safety_factor=1.7, member=[member], forces=[{"file": "forces.csv", **keys}])
    )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r\n"), "cp932"),
        (CLEAN, "euc_jp"),
        (",{}\n0,{}\n1,{}\n".format(*CLEAN.splitlines()), "utf-8"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN.replace(",", ";").replace(".", ","), "utf-8"),
        ("Section forces\n\n" + CLEAN.replace(",", "  ") + "\n\n", "utf-8"),
    ],
)
def test_a_table_however_saved_gives_the_ratios_of_inline_cases(tmp_path, text, encoding):
    assessment = run(tmp_path, text, encoding)
    assert f.ratios(assessment) == pytest.approx(f.ratios(f.assess(tmp_path, f.BEAM, *LOADS)))
    assert assessment.checks[0].case.startswith("地震時 (line ")


def test_a_frame_programs_own_headings_units_and_signs(tmp_path):
    text = (
        "TABLE: Element Forces - Frames\n"
        "Frame,Station,OutputCase,CaseType,P,M3\n"
        ",m,,,tf,tf-m\n"
        "101,0,D,LinStatic,-20.5,5\n102,3,EQ,LinStatic,-30,-12.5\n999,0,EQ,LinStatic,-9999,0\n"
    )
    keys = {
        "columns": {"member": "Frame", "case": "OutputCase", "tension": "P", "moment_strong": "M3"},
        "ignore": ["Station"],
    }
    assessment = run(tmp_path, text, **keys, skip_other_members=True)
    assert f.ratios(assessment) == pytest.approx(f.ratios(f.assess(tmp_path, f.BEAM, *LOADS)))
    with pytest.raises(sp.InputError, match=r'line 6: nothing in the check file is named "999"'):
        run(tmp_path, text, **keys)


def test_an_id_that_no_row_has_is_warned_of(tmp_path):
    assessment = run(tmp_path, "member,tension (kN)\n101,1\n1O2,9999\n", skip_other_members=True)
    assert assessment.warnings == ('橋脚: no row of forces has the id "102". Check its ids.',)


def test_units_and_the_member_may_come_from_the_check_file(tmp_path):
    units = {"force": "tf", "moment": "tf*m"}
    assessment = run(tmp_path, "compression,moment_strong\n20.5,5\n30,-12.5\n", member="橋脚", units=units)
    assert f.ratios(assessment) == pytest.approx(f.ratios(f.assess(tmp_path, f.BEAM, *LOADS)))


@pytest.mark.parametrize(("signs", "far"), [("single curvature", 8e5), ("double curvature", -8e5)])
def test_the_signs_of_two_end_moments_must_be_stated(tmp_path, signs, far):
    text = "member,moment_strong (tf*m),moment_strong_far (tf*m)\n101,10,8\n"
    assessment = run(tmp_path, text, equal_signs=signs)
    assert f.ratios(assessment) == f.ratios(
        f.assess(tmp_path, f.BEAM, moment_strong=1e6, moment_strong_far=far)
    )
    with pytest.raises(sp.InputError, match="Add equal_signs"):
        run(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (CLEAN.replace("30", "NaN"), {}, r'line 3, column "compression": "NaN" is not a finite number'),
        (CLEAN.replace("30", ""), {}, "line 3.*empty"),
        (CLEAN.replace(" (tf)", ""), {}, "no unit is given"),
        (CLEAN.replace("compression", "axial"), {}, 'no load is named "axial".*whichever is positive'),
        (CLEAN.replace("moment_strong", "moment"), {}, "takes no moment"),
        (CLEAN.replace("(tf*m)", "(tf*m),").replace(",5\n", ",5,7\n"), {}, "line 2"),
        ("member,,tension (kN)\n101,500,1\n", {}, "values but no heading"),
        (CLEAN.replace("\n橋脚,地", "\n,地"), {"skip_other_members": True}, "line 3.*every row"),
        (CLEAN, {"member": "橋脚"}, "in one way"),
        (CLEAN, {"columns": {"shear_strong": "V2"}}, 'no column is named "V2"'),
        (CLEAN, {"columns": {"sheer": "V2"}}, "Did you mean"),
        (CLEAN, {"columns": {"tension": "P", "shear": "P"}}, "one heading to two keys"),
        (CLEAN, {"units": {"forces": "kN"}}, "Did you mean"),
        (CLEAN, {"file": "absent.csv"}, "cannot be read"),
        ("member,case\n101,a\n", {}, "no column of loads"),
        ("member,tension (kN),safety_factor\n101,1,0.5\n", {}, "line 2.*1 or more"),
    ],
)
def test_refused_tables(tmp_path, text, keys, message):
    with pytest.raises(sp.InputError, match=message):
        run(tmp_path, text, **keys)
