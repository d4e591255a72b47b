import pytest

from steelpier.errors import InputError
from steelpier.files._text import decode, read_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, ending):
    text = "時間(s),加速度(gal)\n\n0.00,1.25\n"
    assert decode(text.replace("\n", ending).encode(encoding), "file") == text


@pytest.mark.parametrize(
    ("text", "encoding"), [("Accélération (m/s²)", "cp1252"), ("Ⅱ-Ⅲ", "cp932"), ("Δt", "euc_jp")]
)
def test_short_text_in_a_legacy_encoding(text, encoding):
    assert decode(text.encode(encoding), "file") == text


def test_padding_at_the_end_is_dropped():
    assert decode(b"1 2\r\n\x00\x00\x00\r\n\x1a", "file") == "1 2\n"


@pytest.mark.parametrize(
    ("name", "cause"), [(".", "folder"), ("lost", "cannot be read"), ("big", "limit"), ("bin", "not a text")]
)
def test_files_that_are_refused(tmp_path, name, cause):
    (tmp_path / "big").write_bytes(b"a" * 101)
    (tmp_path / "bin").write_bytes(b"\x01\x02abc")
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / name, 100)
