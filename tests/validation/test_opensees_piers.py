"""Values from an independent program of the same model, whose peaks come from OpenSeesPy 3.7.1."""

import csv
from pathlib import Path

import pytest

import steelpier as sp


def rows(name):
    text = (Path(__file__).parent / "data" / name).read_text(encoding="utf-8")
    return [
        {key: value if key in ("case", "record") else float(value) for key, value in row.items()}
        for row in csv.DictReader(text.splitlines())
    ]


def label(row):
    return f"{row['height']:g}m-{row['diameter_thickness']:g}-{row['case']}"


def oscillator_of(row):
    return sp.Pier(0.6, row["diameter_thickness"], row["height"], 0.3, steel="SS41").oscillator(row["case"])


@pytest.mark.parametrize("row", rows("piers.csv"), ids=label)
def test_the_papers_piers(row):
    oscillator, record = oscillator_of(row), sp.read_record("elcentro-1940-ns")
    for name in list(row)[3:10]:
        assert getattr(oscillator, name) == pytest.approx(row[name], rel=1e-6), name
    peak = sp.peak_displacement(oscillator, record, row["alpha"], substeps=10)
    assert peak == pytest.approx(row["peak_displacement"], rel=1e-6)
    fine, default = (sp.capacity(oscillator, record, count).alpha_max.item() for count in (10, None))
    assert fine == pytest.approx(row["alpha_max"], rel=0.001)
    assert default == pytest.approx(row["alpha_max"], rel=0.015)


@pytest.mark.parametrize("row", rows("resurrection.csv"), ids=label)
def test_the_first_failure_is_found_below_a_survival(row, request):
    if row["record"] == "elcentro-1940-ns":
        record = sp.read_record(row["record"])
    else:
        record = sp.read_record(request.getfixturevalue("shared") / "records/p695" / row["record"], unit="g")
    oscillator = oscillator_of(row)
    assert sp.capacity(oscillator, record).alpha_max.item() == pytest.approx(row["alpha_max"], rel=0.005)
    higher = sp.peak_displacement(oscillator, record, 0.995 * row["plain_bisection"])
    assert higher < oscillator.ultimate_displacement
