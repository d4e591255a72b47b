"""SAC and miniSEED, through ObsPy. Neither states its unit reliably."""

import io
import re
import warnings
from collections import Counter
from typing import Any

import numpy as np

from steelpier.errors import InputError
from steelpier.motions._channel import Channel, NotARecord, Reading
from steelpier.motions._time_column import simplest_step

_SAC_VERSIONS = {version.to_bytes(4, order) for version in (6, 7) for order in ("little", "big")}
_SAC_QUANTITIES = {6: "displacement", 7: "velocity"}
_SEED = re.compile(rb"[0-9 \x00]{6}[DRQM][ \x00].{12}(?:\x07.|.\x07|\x08.|.\x08)", re.DOTALL)


def _traces(data: bytes, format: str) -> list[Any]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            import obspy
        except ImportError:
            raise InputError(
                f'a {format} file needs ObsPy. Install it with: pip install "obspy>=1.4"'
            ) from None
        try:
            traces = list(obspy.read(io.BytesIO(data), format="SAC" if format == "SAC" else "MSEED"))
        except Exception as error:  # ObsPy reports damage through many exception types.
            reason = str(error).strip().partition("\n")[0]
            raise InputError(f"a damaged {format} file ({reason:.100}). Get it again.") from None
    # ObsPy only warns of a damaged miniSEED block, and reads on.
    damaged = any("MSEED" in item.category.__name__ for item in caught)
    if format == "miniSEED" and (damaged or len(data) % min(t.stats.mseed.record_length for t in traces)):
        raise InputError("a miniSEED file that is damaged or cut short. Get it again.")
    return traces


def read_seismic(data: bytes) -> Reading | None:
    """Each trace as a component, with no instrument correction."""
    format = "SAC" if data[304:308] in _SAC_VERSIONS else "miniSEED" if _SEED.match(data) else None
    if format is None:
        return None
    traces = _traces(data, format)
    code, pieces = Counter(trace.id for trace in traces).most_common(1)[0]
    if pieces > 1:
        raise InputError(
            f"channel {code} is in {pieces} pieces, with gaps or overlaps. Give one unbroken trace."
        )
    codes = [trace.stats.channel for trace in traces]
    channels, doubts = [], []
    for trace, code in zip(traces, codes, strict=True):
        sac = trace.stats.get("sac", {})
        if quantity := _SAC_QUANTITIES.get(sac.get("idep")):
            raise NotARecord(f"the file holds {quantity}, not acceleration. Give the acceleration file.")
        if sac.get("iftype", 1) != 1 or not sac.get("leven", 1):
            raise InputError("the SAC header says that this is not an evenly sampled time series. Give one.")
        if trace.data.dtype.kind not in "iuf":
            raise NotARecord(f"channel {code} holds text, not acceleration. Give the acceleration file.")
        if trace.data.dtype.kind != "f":
            doubts.append(f"channel {code} holds whole numbers, which are usually raw counts with no unit.")
        if code[1:2] in ("H", "L") and sac.get("idep") != 8:
            doubts.append(f"the code {code} is that of a velocity sensor. Check that this is acceleration.")
        # SAC holds its step in single precision.
        dt = float(sac.get("delta", trace.stats.delta))
        name = code if len(set(codes)) == len(codes) else trace.id
        name = name or ("Up" if sac.get("cmpinc") == 0 else "")
        channels.append(Channel(np.asarray(trace.data, np.float64), None, simplest_step(dt, 2e-7 * dt), name))
    return Reading(format, channels, tuple(doubts))
