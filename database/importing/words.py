"""The words that people write where a template has a code of one letter."""

import re

from rcverify.standards.sheets.errors import DataError
from rcverify.standards.sheets.headings import heading_key

# Patterns for the word without its case, spaces and punctuation.
_WORDS = {
    "shape": {
        "R": "rect(angle|angular)?(section|wall)?",
        "I": "i(shaped?|section)|(flanged|barbell(ed)?)(section|wall)?",
    },
    "protocol": {"M": "mono(tonic)?(loading)?", "C": "(quasistatic)?(reversed?)?cyclic(al)?(loading)?"},
    "concrete_type": {"N": "normal(weight)?(concrete)?|nwc", "L": "light(weight)?(concrete)?|lwa?c"},
    "coupon": {"CUBE": r"(\d+(mm)?)?cub(es?|ic)(strength)?(\d+(mm)?)?"},
}
# Another shape is stored and never analysed. Another word for these would be analysed as if it were the usual one.
_MUST_BE_KNOWN = {
    "protocol": "M (monotonic) or C (cyclic)",
    "concrete_type": "N (normal weight) or L (lightweight)",
}


def as_code(name: str, text: str) -> str:
    """The code for a parameter that has codes. The text of any other stays as it is."""
    if name not in _WORDS:
        return text
    word = heading_key(text)
    code = next((code for code, pattern in _WORDS[name].items() if re.fullmatch(pattern, word)), None)
    if code is None and len(word) > 2 and name in _MUST_BE_KNOWN:
        raise DataError(f"{text[:40]!r} is not {_MUST_BE_KNOWN[name]}; a mapping can translate it with `values`")
    return code or text.upper()
