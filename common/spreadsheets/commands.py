"""Support for commands that read tables: loading files and answering questions."""

import shlex
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable, Iterator
from pathlib import Path

from common.spreadsheets.limits import MAX_BYTES
from common.spreadsheets.problems import Question


def contents(path: Path, limit: int = MAX_BYTES) -> tuple[bytes, str]:
    with path.open("rb") as file:
        return file.read(limit + 1), path.name  # Enough for the reader to refuse it.


def add_answer_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--answer",
        type=_answer,
        action="append",
        default=[],
        metavar="QUESTION=CHOICE",
        help="answer a question that an earlier run printed; may be repeated",
    )


def how_to_answer(questions: Iterable[Question]) -> Iterator[str]:
    """Yield the lines that show each question and the `--answer` flags that answer it."""
    for question in questions:
        yield f"Question: {question.text}"
        for choice, meaning in (
            *[("NUMBER", question.typed)] * bool(question.typed),
            *question.choices,
        ):
            yield f"  --answer {shlex.quote(f'{question.key}={choice}')}  ({meaning})"


def _answer(text: str) -> tuple[str, str]:
    question, equals, choice = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"“{text}” is not in the form QUESTION=CHOICE.")
    return question, choice
