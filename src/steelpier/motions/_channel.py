"""What every format's reader hands back."""

from dataclasses import dataclass

from steelpier._arguments import Floats
from steelpier.errors import InputError

MAX_FILE_BYTES = 200_000_000
MAX_STEP = 1.0
"""s. A step from here up is a slip, such as milliseconds or hertz taken for seconds."""


class NotARecord(InputError):
    """The content is something other than ground acceleration, as opposed to a damaged record."""


@dataclass(frozen=True)
class Channel:
    """One component as its file has it. `unit` and `dt` (s) are None where the file does not state them.

    `peak` is the header's, in `unit`.
    """

    values: Floats
    unit: str | None
    dt: float | None
    component: str = ""
    peak: float | None = None


@dataclass(frozen=True)
class Reading:
    """A file's components, and the doubts that its user should hear of.

    `likely_step` is the line index and value of an unlabelled number that looks like the step.
    """

    format: str
    channels: list[Channel]
    doubts: tuple[str, ...] = ()
    synthetic: bool = False
    likely_step: tuple[int, float] | None = None


def other_quantity(index: int, quantity: str) -> NotARecord:
    """The refusal of a file whose line at `index` says that it holds no acceleration."""
    return NotARecord(
        f"line {index + 1}: the file holds {quantity}, not acceleration. Give the acceleration file."
    )
