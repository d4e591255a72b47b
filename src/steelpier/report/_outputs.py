"""The tables, figures and report that go beside a study's results."""

from pathlib import Path

import xarray as xr

from steelpier.files._csv import write_csv
from steelpier.study._statistics._optimum import find_optimum, ranking_of


def write_outputs(
    results: xr.Dataset, folder: Path, *, language: str = "en", best: xr.Dataset | None = None
) -> list[Path]:
    """Write the outputs of `results` in `folder`, and return their paths. `best` is their `optimum`."""
    best = find_optimum(results, ranking_of(results)) if best is None else best
    table = best.to_dataframe().reset_index()
    write_csv(folder / "optimum.csv", list(table), table.itertuples(index=False))
    return [folder / "optimum.csv"]
