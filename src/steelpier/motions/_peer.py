"""PEER AT2: three lines of text, a line with the count and the step, then the values."""

import re

from steelpier.motions._blocks import REAL, data_end, find, read_counted, split_fields
from steelpier.motions._channel import Channel, Reading, other_quantity
from steelpier.motions._statements import read_statements

SYNTHETIC_TITLE = "STEELPIER SYNTHETIC MOTION"
_NEW = rf"^\s*NPTS\s*=\s*(\d{{1,12}})[\s,]*DT\s*=\s*({REAL})\s*(?:SECS?\b|S\b|,\s|,?\s*$)"
_OLD = rf"^\s*(\d{{1,12}})\s+({REAL})\s+NPTS\s*,\s*DT"


def read_peer(lines: list[str]) -> Reading | None:
    """Read either layout. A look-alike that states no unit, or has a time column, is left to plain text."""
    found = find(lines, _NEW, 3, 8) or find(lines, _OLD, 3, 8)
    if found is None:
        return None
    at, match = found
    header = [(index, line) for index, line in enumerate(lines[:at]) if line.strip()]
    stated = read_statements(header[-1:])
    if stated.quantity and stated.quantity[0] != "acceleration":
        raise other_quantity(stated.quantity[1], stated.quantity[0])
    rows = [line for line in lines[at + 1 : at + 6] if line.strip()]
    two_columns = len(rows) > 1 and all(len(split_fields(row)) == 2 for row in rows[:2])
    if stated.unit is None or two_columns or any(re.search("[,;]", row) for row in rows[:1]):
        return None
    values = read_counted(lines, at + 1, data_end(lines), int(match[1]), at)
    title = header[-2][1] if len(header) > 1 else ""
    # Some titles end in the data's owner: "KOBE 01/16/95 2046, NISHI-AKASHI, 090 (CUE)".
    title = re.sub(r"\([^()]*\)\s*$", "", title[:500])
    component = title.rpartition(",")[2].strip() if title.count(",") > 1 else ""
    if len(component.split()) > 4:
        component = ""
    channel = Channel(values, stated.unit, float(match[2]), component)
    return Reading("PEER AT2", [channel], synthetic=header[0][1].strip() == SYNTHETIC_TITLE)
