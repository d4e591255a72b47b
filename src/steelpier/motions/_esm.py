"""The ASCII format (DYNA) of the Engineering Strong-Motion database and ITACA."""

import re

from steelpier.errors import InputError
from steelpier.motions._blocks import REAL, data_end, find, need, read_counted, stated_peak
from steelpier.motions._channel import Channel, Reading, other_quantity
from steelpier.motions._statements import acceleration_unit

_KEYS = ("EVENT_NAME", "STATION_CODE", "SAMPLING_INTERVAL_S", "NDATA", "STREAM", "HEADER_FORMAT", "DATA_TYPE")
_HEADER = 150


def read_esm(lines: list[str]) -> Reading | None:
    """Lines of ``KEY: value``, then one value a line."""
    if (
        not find(lines, r"^[A-Z_]+:", 0, 4)
        or sum(bool(find(lines, f"^{key}:", 0, _HEADER)) for key in _KEYS) < 4
    ):
        return None

    def header(key: str, value: str) -> tuple[int, str]:
        index, match = need(lines, rf"^{key}:\s*({value})\s*$", 0, _HEADER, f'the line "{key}"')
        return index, match[1].strip()

    at, kind = header("DATA_TYPE", r"\S.*")
    if kind.upper() != "ACCELERATION":
        raise other_quantity(at, kind.lower())
    at, written = header("UNITS", r"\S.*")
    unit = acceleration_unit(written)
    if unit is None:
        raise InputError(
            f'line {at + 1}: "{written}" is not a unit of acceleration. Give the acceleration file.'
        )
    dt = float(header("SAMPLING_INTERVAL_S", REAL)[1])
    at, count = header("NDATA", r"\d{1,12}")
    start = 1 + max(index for index, line in enumerate(lines[:_HEADER]) if re.match(r"[A-Z][^\s:]*:", line))
    values = read_counted(lines, start, data_end(lines), int(count), at)
    stream = find(lines, r"^STREAM:\s*(\S+)", 0, start)
    peak = stated_peak(lines, r"^PGA_CM/S\^2:", 0, start) if unit == "cm/s2" else None
    return Reading("ESM", [Channel(values, unit, dt, stream[1][1] if stream else "", peak)])
