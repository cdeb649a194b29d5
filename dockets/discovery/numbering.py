"""Reading a numbered set of questions, and naming several requests at once."""

import re
from collections.abc import Sequence
from itertools import groupby

from common.refusals import Refused
from common.wording import listed
from dockets.discovery.models import DataRequest

_NUMBERED = re.compile(r"(\d{1,4})[.)](?:\s+|$)")


def split_set(text: str) -> list[str]:
    """Divide typed text into its questions, each of which begins with the next number."""
    questions: list[list[str]] = []
    for place, line in enumerate(text.splitlines(), start=1):
        match, expected = _NUMBERED.match(line), len(questions) + 1
        if match and int(match[1]) != expected:
            raise Refused(
                f"Line {place} begins with {match[1]}, but the next question is number "
                f"{expected}. Number the questions in order, and letter or indent their parts.",
                field="questions",
            )
        if match:
            questions.append([line[match.end() :]])
        elif questions:
            questions[-1].append(line)
        elif line.strip():
            raise Refused("Begin the first question with “1.”", field="questions")
    return ["\n".join(lines).strip() for lines in questions]


def named(requests: Sequence[DataRequest]) -> str:
    """Name requests as in `data request 4` or `data requests 1 to 3 and 7`."""
    parts: list[object] = []
    for _, pairs in groupby(enumerate(requests), lambda pair: pair[1].number - pair[0]):
        run = [each.number for _, each in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return f"data request{'s' * (len(requests) > 1)} {listed(parts)}"
