import csv
import errno

import pytest

from steelpier import InputError
from steelpier.files._atomic import replacing, safe_name
from steelpier.files._csv import write_csv
from steelpier.files._folder import held


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(b"old")
    with pytest.raises(InputError, match=r"table\.csv: cannot be written"), replacing(path) as scratch:
        scratch.write_bytes(b"half")
        raise OSError(errno.ENOSPC, "full")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_csv_keeps_japanese_and_defuses_formulas(tmp_path):
    path = tmp_path / "table.csv"
    write_csv(path, ["record", "value"], [["神戸, NS", -1.5], ["=1+1", 2.0]])
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    assert rows[1:] == [["神戸, NS", "-1.5"], ["'=1+1", "2"]]


@pytest.mark.parametrize(("text", "name"), [("../a:b", "_a_b"), ("CON.txt", "_CON.txt"), ("..", "_")])
def test_users_text_is_one_file_name(text, name):
    assert safe_name(text) == name


def test_a_folder_is_held_by_one_run_and_goes_if_it_stays_empty(tmp_path):
    folder = tmp_path / "new" / "results"
    with held(folder), pytest.raises(InputError, match="in use by another"), held(folder):
        pass
    assert not list(tmp_path.iterdir())
