import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlfuncs.notation import NotationError
from xlfuncs.notation.angles import Unit, read_angle, write_angle
from xlfuncs.notation.numbers import read_id, read_number


@pytest.mark.parametrize(
    "text",
    [
        "72°29'18.5\"", "72° 29′ 18,5″", "72º29´18,5´´", "72˚29’18.5”", "72°29'18,5''", "72°29`18.5", "72 29 18,5",
        "72\u00a029\u202f18,5", " 72-29-18.5 ", "72–29–18,5", "72:29:18.5", "72d29m18.5s", "72D 29M 18,5S",
        "72.29.18,5", "+72 29 18.5", "72° 29 18.5", "72 29' 18.5\"", "\u200e72\t29\t18.5\n", "72o29'18.5\"",
    ],
)  # fmt: skip
def test_spellings_of_one_angle(text):
    assert read_angle(text) == pytest.approx(72 + 29 / 60 + 18.5 / 3600, abs=1e-12)


@pytest.mark.parametrize(
    ("value", "unit", "seconds"),
    [
        ("-0°12'14\"", Unit.DEG, -734),
        ("−0 12 14", Unit.DEG, -734),
        ("- 0-12-14", Unit.DEG, -734),
        ("1°29,3'", Unit.DEG, 5358),
        ('90"', Unit.DEG, 90),
        ("80,5432 gon", Unit.PACKED, 80.5432 * 3240),
        ("80g54c32cc", Unit.DEG, 80.5432 * 3240),
        ("80,5432", Unit.GON, 80.5432 * 3240),
        ("1°", Unit.GON, 3600),
        (269.504, Unit.PACKED, 269 * 3600 + 50 * 60 + 40),
        ("269,5", Unit.PACKED, 269 * 3600 + 50 * 60),
        (-0.0005, Unit.PACKED, -5),
        (1.05, Unit.PACKED, 3900),
        (359.595999, Unit.PACKED, 1295999.99),
        (180.0, Unit.DMS_TEXT, 648000),
    ],
)
def test_units_and_signs(value, unit, seconds):
    assert read_angle(value, unit) * 3600 == pytest.approx(seconds, abs=1e-7)


@pytest.mark.parametrize(
    ("value", "unit", "problem"),
    [
        ("10-61-00", Unit.DEG, "minutes must be below 60, got 61"),
        ("10 00 60", Unit.DEG, "seconds must be below 60"),
        (10.6, Unit.PACKED, "minutes must be below 60"),
        ("10,5 30", Unit.DEG, "only the last part"),
        ("72,2918", Unit.DMS_TEXT, "has no minutes and seconds"),
        ("80 54 32", Unit.GON, "may be degrees or gon"),
        ("1 2 3 4", Unit.DEG, "not an angle"),
        ("1,2,3", Unit.DEG, "not an angle"),
        ("nan", Unit.DEG, "not an angle"),
        ("-", Unit.DEG, "not an angle"),
        (5413000.0, Unit.DEG, "too large"),
    ],
)
def test_what_is_refused(value, unit, problem):
    with pytest.raises(NotationError, match=problem):
        read_angle(value, unit)


@pytest.mark.parametrize(
    ("seconds", "decimals", "text"),
    [
        (59.96, 1, "0°01'00.0\""),
        (3599.5, 0, "1°00'00\""),
        (-734, 0, "-0°12'14\""),
        (-0.2, 0, "0°00'00\""),
        (2.5, 0, "0°00'03\""),
    ],
)
def test_writing_carries_and_keeps_the_sign(seconds, decimals, text):
    assert write_angle(seconds / 3600, decimals=decimals) == text


@given(st.floats(-720, 720), st.sampled_from(Unit), st.integers(0, 6))
def test_what_is_written_reads_back(degrees, unit, decimals):
    assert read_angle(write_angle(degrees, unit, decimals), unit) == pytest.approx(
        degrees, abs=0.501 * 10**-decimals / 3600, rel=0
    )


@given(st.text("0123456789 .,-+:°'\"dmsgce", max_size=14), st.sampled_from(Unit))
def test_any_text_is_read_or_refused(text, unit):
    try:
        assert abs(read_angle(text, unit)) <= 1e6
    except NotationError as error:
        assert str(error)


@pytest.mark.parametrize(
    "text",
    [
        "5413000,25",
        "5 413 000.25",
        "5\u00a0413\u00a0000,25",
        "5.413.000,25",
        "5,413,000.25",
        "5'413'000.25",
        "5.41300025e6",
    ],
)
def test_spellings_of_one_number(text):
    assert read_number(text) == 5413000.25


@pytest.mark.parametrize("text", ["1,2,3", "12 34", "1.234.56", "inf", "nan", "1_000", "3 m", "1e999", "²", "1-2"])
def test_what_is_no_number(text):
    with pytest.raises(NotationError):
        read_number(text)


def test_ids_are_text():
    assert [read_id(value) for value in (12.0, "012", " 12a ", 1.5, "c\u030c")] == ["12", "012", "12a", "1.5", "č"]
