"""Reading a profile's TOML, with syntax errors explained in plain words."""

import re
import tomllib
from typing import Any

from accounts.profile.faults import BadProfile, Fault

MOST_CHARACTERS = 200_000

_WHERE = re.compile(r"\(at line (\d+), column \d+\)$")
_UNCLOSED = "Text that begins with a quotation mark must end with one."
_TWICE = "This setting or table is given twice. Remove one of them."
# By the words that tomllib's message begins with.
_COMPLAINTS = {
    "Expected '='": 'Write a setting as its name, an equals sign and its value: short = "Board".',
    "Expected ']": "A table's heading must close its brackets, as in [days] or [[names]].",
    "Expected newline": (
        "There is extra text after the value. Put text in quotation marks, write a number "
        "without commas "
        "and a time with its seconds, and give each setting its own line."
    ),
    "Invalid value": (
        "The value is missing or cannot be read. Put text in straight quotation marks, and write "
        "true or false in lowercase."
    ),
    "Invalid date": "This date does not exist. Write a date as 2027-03-26.",
    "Invalid initial character": "A setting's name is missing here, or there is an extra comma.",
    "Illegal character '\\n'": _UNCLOSED,
    "Found invalid character '\\n'": _UNCLOSED,
    "Unterminated string": _UNCLOSED,
    "Expected \"'": _UNCLOSED,
    "Unescaped": "Write a backslash twice inside quotation marks.",
    "Unclosed array": "A list needs a comma after each item, and a closing bracket after the last.",
    "Unclosed inline table": (
        "Settings in braces need commas between them, and a closing brace on the same line."
    ),
    "Cannot": _TWICE,
    "Duplicate": _TWICE,
}
_OTHER = "This line is not a setting, a table's heading or a comment that begins with #."


def read_toml(text: str) -> dict[str, Any]:
    """Return the text's data, or raise `BadProfile`."""
    if len(text) > MOST_CHARACTERS:
        raise BadProfile([Fault((), f"A profile can have at most {MOST_CHARACTERS:,} characters.")])
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        said = str(error)
        words = next((own for key, own in _COMPLAINTS.items() if said.startswith(key)), _OTHER)
        line = int(found[1]) if (found := _WHERE.search(said)) else _line_left_open(text)
        raise BadProfile([Fault((), words, line)]) from None
    except (RecursionError, ValueError):
        words = "The profile has a number that is too long, or brackets nested too deeply."
        raise BadProfile([Fault((), words)]) from None


def _line_left_open(text: str) -> int:
    """Find where a long text began that never ends. Anything else ran out on the last line."""
    for quotes in ('"""', "'''"):
        if text.count(quotes) % 2:
            return text.count("\n", 0, text.rindex(quotes)) + 1
    return text.rstrip().count("\n") + 1
