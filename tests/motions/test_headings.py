import numpy as np
import pytest
from record_files import A, B, C

import steelpier as sp

pytestmark = pytest.mark.filterwarnings("error::steelpier.SteelpierWarning")

TIME = np.arange(A.size) * 0.01


def write(path, header, *columns, separator=","):
    rows = [separator.join(f"{cell:.6f}" for cell in row) for row in zip(*columns, strict=True)]
    path.write_text("\n".join([header, *rows, ""]), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "header",
    [
        ",加速度(gal),,速度(kine),\n時間(s),NS,EW,NS,EW",
        "Time,Acceleration (gal),Acceleration (gal),Velocity,Displacement\nsec,NS,EW,NS,NS",
    ],
)
def test_a_row_above_names_the_quantity_of_each_group(tmp_path, header):
    records = sp.read_components(write(tmp_path / "x.csv", header, TIME, A, B, C, C))
    assert [record.component for record in records] == ["NS", "EW"]
    np.testing.assert_allclose(records[1].acceleration, B / 100, atol=1e-8)


@pytest.mark.parametrize(
    ("header", "separator"),
    [(",,Acc (gal),,Vel (cm/s)\nt,NS,EW,NS,EW", ","), ("Acc (gal)   Vel (cm/s)\nt NS EW NS EW", " ")],
)
def test_groups_that_do_not_line_up_are_refused(tmp_path, header, separator):
    path = write(tmp_path / "x.txt", header, TIME, A, B, C, C, separator=separator)
    with pytest.raises(sp.InputError, match="line 1: it is not clear which columns"):
        sp.read_components(path)


@pytest.mark.parametrize("line", ["Sampling 24bit 100Hz", "Sampling: 24-bit", "sampling 2011/03/11"])
def test_bits_and_dates_are_no_sampling_rate(tmp_path, line):
    assert sp.read_record(write(tmp_path / "x.txt", f"{line}\nunit: gal", A), dt=0.01).dt == 0.01


def test_a_spectrum_is_no_record(tmp_path):
    with pytest.raises(sp.InputError, match="a spectrum"):
        sp.read_record(write(tmp_path / "x.csv", "T (s),Spectral acceleration (gal)", TIME, abs(A)))


@pytest.mark.parametrize("names", ["N.S.,E.W.,U.D.", "N/S,E/W,U/D", "X,Y,Vertikal"])
def test_spellings_of_the_vertical(tmp_path, names):
    path = write(tmp_path / "x.csv", f"time,{names}", TIME, A, B, C)
    with pytest.warns(sp.SteelpierWarning, match="Vertical components are left out"):
        assert len(sp.read_records(path, unit="gal")) == 2


def test_a_resultant_is_not_taken_as_horizontal_in_silence(tmp_path):
    path = write(tmp_path / "x.csv", "時間,X,Y,合成\ns,gal,gal,gal", TIME, A, B, np.hypot(A, B))
    with pytest.warns(sp.SteelpierWarning, match="name no direction.*合成"):
        sp.read_records(path)


@pytest.mark.parametrize(
    ("name", "component"), [("kobe_UD_gal.csv", "UD"), ("神戸上下動.csv", "UD"), ("MUD.csv", "")]
)
def test_a_file_named_for_the_vertical(tmp_path, name, component):
    assert sp.read_record(write(tmp_path / name, "time,acc (gal)", TIME, A)).component == component


def test_a_list_of_records_in_their_folder_is_a_stray(tmp_path):
    write(tmp_path / "wave.csv", "acc (gal)", A)
    write(tmp_path / "list.csv", "Mw,PGA (gal)", 7 + B[:20] / 1000, 300 + abs(A[:20]))
    with pytest.warns(sp.SteelpierWarning, match="skipped.*list.csv"):
        assert [record.name for record in sp.read_records(tmp_path, dt=0.01)] == ["wave.csv"]
