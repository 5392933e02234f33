"""Joining English that was wrapped over lines, as text from PDF files is. Offsets do not change."""

import re

from webon.names.english import LEGAL_WORDS, STOP_WORDS
from webon.names.normalize import HAN_RANGES
from webon.names.patterns import lazy_pattern

_LONGEST_BRACKET = 160
_BREAK = r"[ ]*\n(?:[ ]*\n)?[ ]*"
_JOINERS = "|".join(sorted(word for word in STOP_WORDS if len(word) > 1))
_LEGAL = "|".join(sorted(LEGAL_WORDS - {"company"}))
_BRACKETED = lazy_pattern(
    rf"(?<=[{HAN_RANGES})])[ ]?\([^(){HAN_RANGES}\t|]{{0,{_LONGEST_BRACKET}}}[,)({HAN_RANGES}]"
)
_INSIDE_A_NAME = re.compile(
    rf"(?:(?<= )(?:{_JOINERS})|&|\bCo\.,?|\((?:Limited|General))({_BREAK})(?=[A-Z])"
    rf"|(?<=[A-Za-z,)])({_BREAK})"
    rf"(?=(?:{_JOINERS}|&) [A-Z]|(?i:{_LEGAL}|partnership)\b|Company Limited|\((?:Limited|General) P)"
)
_ANY_BREAK = re.compile(rf"(?<=[A-Za-z,.&-]){_BREAK}(?=[A-Za-z&])")


def unwrapped(text: str) -> str:
    """A line break goes inside a name's bracket, and beside a word that cannot end or open a name."""
    if "\n" not in text:
        return text
    text = _BRACKETED.sub(lambda bracket: _ANY_BREAK.sub(_spaces, bracket[0]), text)
    return _INSIDE_A_NAME.sub(_spaces, text)


def _spaces(match: re.Match[str]) -> str:
    return match[0].replace("\n", " ")
