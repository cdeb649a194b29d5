"""The problems and questions that the reader reports to the person who sent a file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from common.spreadsheets.limits import MAX_PROBLEMS
from common.spreadsheets.text import one_line

# A question's key, and the value of the choice that was made.
Answers = dict[str, str]
# What may be typed as an answer.
NUMBER = re.compile(r"\A(?:[0-9]{1,9}(?:\.[0-9]{1,9})?|\.[0-9]{1,9})\Z")


@dataclass(frozen=True)
class Place:
    """A cell, row, column or sheet, numbered as a spreadsheet program shows it."""

    sheet: str = ""
    row: int | None = None
    column: str = ""
    heading: str = ""

    @property
    def cell(self) -> str:
        return f"{self.column}{self.row}" if self.column and self.row else ""

    def __str__(self) -> str:
        parts = (
            self.sheet and f"sheet “{self.sheet}”",
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
        )
        where = ", ".join(part for part in parts if part)
        return f"{where} ({self.heading})".strip() if self.heading else where


@dataclass(frozen=True)
class Problem:
    """One reason for refusing a file. The message gives the cause, the value and the fix."""

    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""
    heading: str = ""

    @property
    def place(self) -> Place:
        return Place(self.sheet, self.row, self.column, self.heading)

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, str(self.place)) if part)
        return one_line(f"{where}: {self.message}" if where else self.message)


@dataclass(frozen=True)
class Question:
    """Something that the file does not settle. The key is the same in next year's file."""

    key: str
    text: str
    choices: list[tuple[str, str]]
    # Where a number may be typed in place of a choice, what that number is.
    typed: str = ""

    def meaning(self, answer: str) -> str:
        return dict(self.choices).get(answer, answer)

    def admits(self, answer: str) -> bool:
        return answer in dict(self.choices) or bool(self.typed and NUMBER.match(answer))


class TableError(Exception):
    """The file is refused. Answering the questions, if there are any, may be enough."""

    def __init__(self, problems: Iterable[Problem], questions: Iterable[Question] = ()) -> None:
        self.problems = list(problems)
        self.questions = list(questions)
        # One over the cap is kept, so that a list that is already capped stays as it is.
        if len(self.problems) > MAX_PROBLEMS + 1:
            more = len(self.problems) - MAX_PROBLEMS
            self.problems[MAX_PROBLEMS:] = [Problem(f"… and {more:,} more problems.")]
        super().__init__(self.problems, self.questions)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class Unreadable(Exception):
    """A file or a value cannot be read. Whoever catches this reports it as a problem."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.place = place or Place()
