"""Does the cost of a check grow no faster than its load cases? From a CSV file to the finished sheet."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_time, show

import steelpier as sp
from steelpier.report._sheet import render_sheet

MEMBER = """
safety_factor = 1.7

[[member]]
name = "column"
steel = "SM490Y"
support = "braced"
length = "12 m"
box = { flange_width = "800 mm", depth = "1000 mm", flange_thickness = "28 mm", web_thickness = "28 mm" }

[[forces]]
file = "forces.csv"
equal_signs = "single curvature"
"""
# Each column, and the largest size of its random values.
COLUMNS = {
    "tension (kN)": 3000,
    "moment_strong (kN*m)": 2500,
    "moment_strong_far (kN*m)": 2500,
    "moment_weak (kN*m)": 800,
    "shear_strong (kN)": 3000,
    "shear_weak (kN)": 500,
    "torsion (kN*m)": 500,
}


def prepare(folder: Path, count: int) -> Path:
    """Write a file of `count` cases, and check its tension ratio against plain arithmetic."""
    loads = (np.random.default_rng(0).uniform(-1, 1, (count, len(COLUMNS))) * list(COLUMNS.values())).round(2)
    rows = (f"column,c{index},{','.join(map(str, row))}\n" for index, row in enumerate(loads.tolist()))
    (folder / "forces.csv").write_text(f"member,case,{','.join(COLUMNS)}\n{''.join(rows)}", encoding="utf-8")
    path = folder / "column.toml"
    path.write_text(MEMBER, encoding="utf-8")
    assessment = sp.checks.check_file(path)
    tension = next(check for check in assessment.checks if check.equation == "7.1")
    expected = 1.7 * loads[:, 0].max() * 1e3 / ((0.8 - 0.744 * 0.944) * 3600 * 98066.5)
    assert assessment.verdict == "pass" and np.isclose(tension.ratio, expected, rtol=1e-9)
    assert tension.cases == np.sum(loads[:, 0] > 0)
    return path


def sheet(path: Path) -> str:
    return render_sheet(sp.checks.check_file(path))


def main(counts: tuple[int, ...] = (10_000, 100_000), repeats: int = 5) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for count in counts:
            path = prepare(Path(folder), count)
            rows.append((f"{count:,}", best_time(partial(sheet, path), repeats), len(sheet(path)) // 1000))
    show(
        "Checks of one box column, from CSV to sheet (target: at most 11 times for 10 times the cases)",
        ("load cases", "time (s)", "times the first", "sheet (kB)"),
        [(count, time, time / rows[0][1], size) for count, time, size in rows],
    )


if __name__ == "__main__":
    main()
