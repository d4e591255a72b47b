import pytest
from hypothesis import given
from hypothesis import strategies as st

from steelpier.files._numerals import BadNumeral, decimal_mark, parse_numerals


def parse(*cells):
    return parse_numerals(cells, decimal_mark(cells)).tolist()


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_in_each_spelling(value):
    written = f"{value:.16E}"
    for cell in (written, written.replace("E", "D"), written.replace(".", ","), written.replace("-", "−")):
        assert parse(cell) == [value]


def test_other_cells_settle_what_a_comma_means():
    assert parse("1,234", "0,5") == [1.234, 0.5]
    assert parse("1,234", "12,345.5") == [1234, 12345.5]
    assert parse("1.234,5", "1 234,5", "１２") == [1234.5, 1234.5, 12]


@pytest.mark.parametrize("cell", ["1,234", "nan", "inf", "1e999", "1_000", "", "1.2.3", "0x10", "٣"])
def test_doubtful_cells_are_refused_by_place(cell):
    with pytest.raises(BadNumeral) as caught:
        parse("1", cell)
    assert caught.value.index == 1
