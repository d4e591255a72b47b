import importlib
from pathlib import Path

import check_files as f
import pytest

from steelpier.files._bundled import bundled

EXAMPLES = bundled("experiments/examples")


def file_with(folder, element, **loads):
    f.assess(folder, element, **loads)
    return folder / "check.toml"


@pytest.mark.parametrize(("name", "first"), [("t-pier", "0.915  pass"), ("bolted-splice", "0.946  pass")])
def test_examples_pass_and_write_their_sheets(cli, tmp_path, name, first):
    outcome = cli("check", EXAMPLES / f"{name}.toml", "-o", tmp_path / "sheets")
    assert outcome.code == 0
    assert outcome.out.splitlines()[2].startswith(first) and "\nPASS: " in outcome.out
    assert (tmp_path / "sheets" / f"{name}.html").is_file()


def test_a_failure_exits_1_and_is_never_shown_as_1_000(cli, tmp_path):
    outcome = cli("check", file_with(tmp_path, f.SPLICE, tension=1.0001 * 48 * 2400 / 1.7))
    assert outcome.code == 1 and "1.001  fail" in outcome.out and "FAIL: " in outcome.out


def test_a_missing_input_is_not_a_pass(cli, tmp_path):
    outcome = cli("check", file_with(tmp_path, f.changed(f.SPLICE, edge=None), tension=1, moment=1))
    assert outcome.code == 1 and "INCOMPLETE: 1 of 1 checks pass; 2 are not checked" in outcome.out
    assert "give edge" in outcome.out


def test_json_gives_the_reason_past_the_euler_load(cli, tmp_path):
    outcome = cli("check", file_with(tmp_path, f.BEAM, compression=1e7), "--json")
    (check,) = outcome.json["checks"]
    assert (outcome.code, outcome.json["verdict"], check["verdict"], check["ratio"]) == (
        1,
        "fail",
        "fail",
        None,
    )
    assert "Euler" in check["reason"]


@pytest.mark.filterwarnings("default")
def test_the_warning_goes_to_stderr(cli, tmp_path):
    element = f.changed(f.BEAM, method="specification")
    path = file_with(tmp_path, element, compression=49_000, moment_strong=1.5e6, moment_strong_far=1.5e5)
    outcome = cli("check", path, "--json")
    assert outcome.code == 0 and outcome.err == f"Warning: {outcome.json['warnings'][0]}\n"


def test_bad_input_exits_2(cli, tmp_path):
    outcome = cli("check", tmp_path / "absent.toml")
    assert (outcome.code, outcome.out) == (2, "") and "cannot be read" in outcome.err


def test_a_sheet_replaces_only_a_sheet(cli, tmp_path):
    path, sheet = file_with(tmp_path, f.SPLICE, tension=1), tmp_path / "notes.html"
    before = path.read_bytes()
    assert cli("check", path, "-o", path, "--overwrite").code == 2 and path.read_bytes() == before
    sheet.write_text("mine", encoding="utf-8")
    assert cli("check", path, "-o", sheet).code == 2 and sheet.read_text(encoding="utf-8") == "mine"
    assert cli("check", path, "-o", sheet, "--overwrite").code == 0
    assert cli("check", path, "-o", sheet).code == 0


def test_the_benchmark_runs(monkeypatch, capsys):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "experiments" / "benchmark")
    importlib.import_module("checks").main(counts=(20, 200), repeats=1)
    assert "200" in capsys.readouterr().out
