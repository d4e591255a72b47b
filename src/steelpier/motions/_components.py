"""The names of components: which are vertical, and which a user asks for."""

import re
import unicodedata
from collections.abc import Sequence

from steelpier.errors import InputError

_VERTICAL = re.compile(
    r"(?<![a-z])(?:u[-_./–]?d|up|down|dwn|dn|ver|vrt|vert(?:i[ck]ale?)?|a?z|[bcehs][gln]z|[bcehs]hz)(?![a-z])"
    r"|(?:^|-)[uv]$|上下|鉛直|垂直"
)
_HORIZONTAL = re.compile(
    r"(?<![a-z])(?:n[-_./–]?s|e[-_./–]?w|north|south|east|west|a?[xy]|h[12]|hor(?:izontal)?"
    r"|[bcehs][ghln][en12]"
    r"|longitudinal|transverse|[ns][0-9]+[ew])(?![a-z])|^[enlt]$|^[0-9]{1,3}(?: deg)?$|南北|東西|水平|橋軸"
)


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()


def is_vertical(name: str) -> bool:
    """Whether a component's name says that it is vertical."""
    return bool(_VERTICAL.search(_plain(name))) and not _HORIZONTAL.search(_plain(name))


def is_direction(name: str) -> bool:
    """Whether a name gives any direction."""
    return bool(_VERTICAL.search(_plain(name)) or _HORIZONTAL.search(_plain(name)))


def _key(name: str) -> str:
    key = re.sub(r"[\s_/–-]|(?<=[a-z])\.", "", _plain(name))
    if angle := re.fullmatch(r"0*([0-9]+)(?:deg)?", key):
        return angle[1]
    return {"up": "ud", "上下": "ud", "南北": "ns", "東西": "ew"}.get(key, key)


def listing(names: Sequence[str]) -> str:
    """Components with their indices, for a message."""
    shown = ", ".join(f'{index} = "{name}"' for index, name in enumerate(names[:12]))
    return shown + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def checked_choice(choice: object) -> str | int:
    """`choice`, if it is a name or an index."""
    if isinstance(choice, str) and choice.strip():
        return choice
    if hasattr(choice, "__index__") and not isinstance(choice, bool) and choice.__index__() >= 0:
        return int(choice.__index__())
    raise InputError(
        f'component = {choice!r:.60} is not allowed. Give a name such as "NS", or an index from 0.'
    )


def matching(names: Sequence[str], choice: str | int) -> list[int]:
    """The indices that a choice picks: a name, an index from 0, "horizontal", "vertical" or "all"."""
    if isinstance(choice, int):
        angles = [index for index, name in enumerate(names) if _key(name) == str(choice)]
        return [choice] if choice < len(names) else angles
    word = _plain(choice)
    if word in ("all", "horizontal", "vertical"):
        return [
            i for i, name in enumerate(names) if word == "all" or is_vertical(name) == (word == "vertical")
        ]
    if exact := [index for index, name in enumerate(names) if _plain(name) == word]:
        return exact
    found = [index for index, name in enumerate(names) if _key(name) == _key(choice)]
    # A command line has only text, so "1" may be an index.
    if re.fullmatch("[0-9]", word) or re.fullmatch("[1-9][0-9]", word):
        if int(word) < len(names) and found not in ([], [int(word)]):
            raise InputError(
                f'component "{choice}" could be an angle or an index. Give its name: {listing(names)}.'
            )
        return found or matching(names, int(word))
    return found
