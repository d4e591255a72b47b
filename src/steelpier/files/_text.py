"""Text from a user's file, however it was saved."""

import codecs
import re
from pathlib import Path

from steelpier.errors import InputError

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_JAPANESE = re.compile("[\u0391-\u03c9\u2160-\u217f\u3000-\u33ff\u4e00-\u9fff\uff01-\uff5e]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give a file.")
        with path.open("rb") as file:
            size = path.stat().st_size
            # A pipe has no size.
            data = file.read((size or limit) + 1) if size <= limit else None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if data is None or len(data) > limit:
        raise InputError(
            f"{path}: larger than the limit of {limit / 1e6:g} MB. Check that it is the right file."
        )
    return data


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # Kana and everyday kanji have these bytes in Shift-JIS. Without them "él" would pass for a rare kanji.
    japanese = not data.isascii() and re.search(rb"[\x81-\x9f]", data)
    return ["utf-8", "euc_jp", "cp932", "cp1252"] if japanese else ["utf-8", "euc_jp", "cp1252"]


def decode(data: bytes, name: object) -> str:
    """Bytes in UTF-8, UTF-16, Shift-JIS, EUC-JP or Windows-1252 as text whose lines end in LF."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        # A lone "²" or "°" of Windows-1252 is also a valid half-width kana in Shift-JIS.
        if encoding in ("euc_jp", "cp932") and not _JAPANESE.search(text):
            continue
        # Old tapes and DOS padded a file to a whole block.
        end = len(text.rstrip("\x00\x1a\r\n "))
        text = (text[:end] + re.split("[\x00\x1a]", text[end:], maxsplit=1)[0]).lstrip("\ufeff")
        if _CONTROL.search(text):
            break
        # Each careless copy between systems adds a CR.
        for ending in ("\r\r\r\n", "\r\r\n", "\r\n", "\r"):
            text = text.replace(ending, "\n")
        return text
    raise InputError(f"{name}: not a text file in UTF-8, UTF-16, Shift-JIS or EUC-JP. Save it as UTF-8 text.")


def read_text(path: Path, limit: int) -> str:
    """The decoded content of a file of at most `limit` bytes."""
    return decode(read_bytes(path, limit), path)
