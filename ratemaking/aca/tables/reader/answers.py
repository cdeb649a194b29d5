"""The questions that a filer is asked about a ledger's columns, rows and sheets."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

from common.spreadsheets import Column, Place, Question, Review, TableSpec
from common.spreadsheets.grid import Line
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import words
from ratemaking.aca.tables.reader.runs import Series

AS_HEADED = "ledger:as headed"
AS_WRITTEN, REVERSED = "as written", "reversed"
PERIOD = "ledger:period"
READ = "read"
YES = "yes"


def role_key(column: str) -> str:
    return f"ledger:heading:{column.removeprefix('=')}"


def sign_key(column: str) -> str:
    return f"ledger:sign:{column.removeprefix('=')}"


def unit_key(column: str) -> str:
    return f"ledger:unit:{column.removeprefix('=')}"


def sheet_key(name: str) -> str:
    return f"ledger:sheet:{' '.join(words(name))}"


def row_key(line: Line) -> str:
    """Make the key of a row from its figures, so that an answer never applies to another row."""
    return f"ledger:row:{digest(repr(list(map(str, line.values()))).encode())}"


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:10]


@dataclass(frozen=True)
class Asker:
    """Puts the reader's questions about one file."""

    review: Review
    spec: TableSpec
    # A confirmation is given as the file's digest, so that it does not hold for the next file.
    file_digest: str

    @property
    def as_headed(self) -> bool:
        """Whether the filer has confirmed that the columns mean what they say."""
        return self.is_confirmed(AS_HEADED)

    def is_confirmed(self, key: str) -> bool:
        return not {self.file_digest, YES}.isdisjoint(self.review.answers.get(key, "").split())

    def confirm(self, key: str, text: str, *, yes: str, no: str = "", fix: str, at: Place) -> bool:
        """Whether the filer stands by the figures. Until they answer, the file is refused."""
        if self.as_headed or self.is_confirmed(key):
            return True
        choices = [(self.file_digest, yes), *([(LEAVE_OUT, no)] if no else [])]
        self.review.ask(Question(key, text, choices), fix, at)
        return False

    def confirm_headings(self, doubt: str, at: Place) -> None:
        """Stop, unless the filer says that the columns mean what they say in spite of `doubt`."""
        question = Question(
            AS_HEADED,
            "Do the columns mean what their headings say?",
            [(self.file_digest, "Yes. Read them as written, and report what does not add up.")],
        )
        self.review.offer(question)
        self.review.refuse(
            f"{doubt} {question.text} If not, identify what each column contains.", at
        )

    def which_role(self, series: Series, roles: Iterable[Column], why: str) -> None:
        """Ask what a column holds. An earlier answer is put again, since it did not settle it."""
        question = Question(
            role_key(series.key),
            f"What does the ledger show under {series}?",
            [
                *((role.key, role.heading) for role in roles),
                (LEAVE_OUT, "Something else: leave it out"),
            ],
        )
        self.review.offer(question)
        self.review.refuse(f"{question.text} {why}", series.place)

    def which_sign(self, series: Series, why: str, foots_with: int = 0) -> None:
        """`foots_with` is the sign under which the ledger's own balance is right, if it has one."""
        meanings = {1: "As it is written", -1: "With its sign reversed"}
        if foots_with:
            meanings[foots_with] += ", which agrees with the ledger's balance"
            meanings[-foots_with] += ", so that the audit reports the difference"
        question = Question(
            sign_key(series.key),
            f"How should {series} be read?",
            [(AS_WRITTEN, meanings[1]), (REVERSED, meanings[-1])],
        )
        self.review.ask(question, why, series.place)
