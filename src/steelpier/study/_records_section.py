"""The [records] table of a study."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from steelpier.files._settings import Section, quantity
from steelpier.motions._read import read_components
from steelpier.motions._record import Record


class RecordsSection(Section):
    """The files that a study reads, and what they do not state themselves."""

    files: list[str] = []  # noqa: RUF012
    unit: str | None = None
    dt: Annotated[float | None, quantity("time", above_zero=True)] = None


def iter_records(section: RecordsSection, folder: Path) -> Iterator[Record]:
    """Yield the study's records one at a time. Paths are relative to `folder`."""
    for entry in section.files:
        for path in sorted(folder.glob(entry)) if "*" in entry else [folder / entry]:
            bundled = entry == "elcentro-1940-ns"
            yield from read_components(entry if bundled else path, unit=section.unit, dt=section.dt)
