"""How steelpier refuses bad input and warns of doubtful input."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

__all__ = ["InputError", "SteelpierWarning"]


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and the fix."""


class SteelpierWarning(UserWarning):
    """A result that stands, with a caveat its user should know."""


def warn(message: str) -> None:
    """Issue a `SteelpierWarning`."""
    warnings.warn(message, SteelpierWarning, stacklevel=3)


def suggest(word: object, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest of `choices` to `word`, and lists them."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(str(word).casefold(), by_folded, n=1)
    listing = f"Choose from: {', '.join(by_folded.values())}."
    return f'Did you mean "{by_folded[near[0]]}"? {listing}' if near else listing


def choose(name: str, value: object, choices: Iterable[str]) -> str:
    """Return `value` if it is one of `choices`, and refuse it otherwise."""
    known = list(choices)
    if not isinstance(value, str) or value not in known:
        raise InputError(f"{name} = {value!r} is not known. {suggest(value, known)}")
    return value


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a key, a line) before the message of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
