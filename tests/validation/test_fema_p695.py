"""Case e under the 44 far-field records of FEMA P695, against an independent program of the same model."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import steelpier as sp

EXPERIMENTS = Path(__file__).parents[2] / "experiments"


@pytest.mark.filterwarnings("ignore::steelpier.SteelpierWarning")
def test_the_suites_capacities_and_optimum(shared, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(EXPERIMENTS)
    main = runpy.run_path(EXPERIMENTS / "suite_optimum.py")["main"]
    best = main(["--records", str(shared / "records" / "p695"), "--unit", "g", "-o", str(tmp_path)])
    assert best.attrs["records"] == 44
    assert best.diameter_thickness.values.tolist() == [20, 40, 40]
    reference = np.loadtxt(Path(__file__).parent / "data" / "suite.csv", delimiter=",", skiprows=1)
    curves = sp.capacity_curves(sp.open_results(tmp_path).sel(case="e")).capacity.to_series()
    np.testing.assert_array_equal(curves.index.tolist(), reference[:, :2])
    np.testing.assert_allclose(curves, reference[:, 2], rtol=0.015)
