"""CSV tables that Excel opens correctly."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from steelpier.files._atomic import replacing

EXCEL_ROWS = 1_048_575
"""The rows that a sheet holds below its header."""


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.12g}" if value == value else ""
    # Excel would run such text as a formula.
    if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@＝＋－＠")):
        return f"'{value}"
    return value


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a table. The byte-order mark is what tells Excel that it is UTF-8."""
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_cell, header))
        writer.writerows(map(_cell, row) for row in rows)
