"""Ordinals and numerals in either language."""

import re
from collections.abc import Iterator

from webon.names.tables import mapping

_DIGITS = dict(zip("〇一二三四五六七八九零", [*range(10), 0], strict=True))
_POWERS = {"十": 10, "百": 100, "千": 1000}
_BARE_NUMBER = re.compile(
    "[一二三四五六七八九]百[一二三四五六七八九零十]{0,3}|[二三四五六七八九]?十[一二三四五六七八九]?|[一二三四五六七八九]{1,3}"
)
_FORMAL = str.maketrans("壹贰叁肆伍陆柒捌玖拾佰仟", "一二三四五六七八九十百千")
_NUMERALS = {*_DIGITS, *_POWERS, *map(chr, _FORMAL)}
_NUMBER = re.compile(
    r"第([0-9]{1,9}|(?:[〇一二三四五六七八九十百千]|零(?![售件食配部])){1,7})|([〇零一二三四五六七八九]{3,6})"
)


def chinese_numbers(text: str) -> Iterator[tuple[int, int, int, bool]]:
    """Start, end, value and whether it is an ordinal, for 第三, 第301 and digit strings such as 三〇一."""
    for match in _NUMBER.finditer(text):
        yield match.start(), match.end(), _value(match[1] or match[2]), bool(match[1])


def bare_number(text: str, start: int) -> tuple[int, int] | None:
    """The end and value of a numeral without 第 that begins here, as in 一中 and 十二局."""
    if text[start : start + 1] not in _NUMERALS:
        return None
    match = _BARE_NUMBER.match(text.translate(_FORMAL), start)
    return (match.end(), _value(match[0])) if match else None


def any_numbers(text: str) -> Iterator[tuple[int, int, int]]:
    """Start, end and value of every run of numerals, whether it is meant as a number or not."""
    for match in re.finditer("[0-9]{1,9}|[〇零一二三四五六七八九十百千]{1,7}", text.translate(_FORMAL)):
        yield match.start(), match.end(), _value(match[0])


def _value(numeral: str) -> int:
    if numeral.isascii():
        return int(numeral)
    if not _POWERS.keys() & set(numeral):
        return int("".join(str(_DIGITS[char]) for char in numeral))
    total = digit = 0
    for char in numeral:
        if char in _POWERS:
            total, digit = total + (digit or 1) * _POWERS[char], 0
        else:
            digit = _DIGITS[char]
    return total + digit


def english_forms(value: int, ordinal: bool) -> list[str]:
    """The ways English names write the number, the most usual first."""
    if not ordinal:
        return [str(value), f"No. {value}"]
    ending = "th" if value % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(value % 10, "th")
    word = mapping("ordinals").get(str(value))
    return [*([word] if word else []), f"No. {value}", f"{value}{ending}"]


def english_number(word: str) -> int | None:
    """The value of a lower-case word such as "third", "3rd" or "no.3"."""
    if not word.isalpha() and (digits := re.fullmatch(r"(?:no\.? ?)?([0-9]{1,9})(?:st|nd|rd|th)?", word)):
        return int(digits[1])
    return _ORDINAL_WORDS.get(word)


def roman_number(word: str) -> int | None:
    """The value of I to XXXIX, as in Paris VI."""
    match = re.fullmatch("(X{0,3})(IX|IV|V?I{0,3})", word)
    return 10 * len(match[1]) + _ROMAN_UNITS.index(match[2]) if match and word else None


def roman_numeral(value: int) -> str:
    """For 1 to 39."""
    return "X" * (value // 10) + _ROMAN_UNITS[value % 10]


def chinese_ordinal(value: int) -> str:
    if not 0 < value < 100:
        return f"第{value}"
    tens, units = divmod(value, 10)
    digits = " 一二三四五六七八九"
    return f"第{digits[tens] if tens > 1 else ''}{'十' if tens else ''}{digits[units].strip()}"


_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ORDINAL_WORDS = {word.lower(): int(value) for value, word in mapping("ordinals").items()}
