"""Collects the problems, notes and questions about one file, to be reported together."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from common.spreadsheets.limits import MAX_NOTES, MAX_ROWS
from common.spreadsheets.problems import Answers, Place, Problem, Question, TableError
from common.spreadsheets.text import one_line

_WHOLE_FILE = Place()
_PLACES_IN_A_NOTE = 3


@dataclass
class Remarks:
    """The notes and questions from readings that succeeded. A reader adds to the one passed."""

    # What was skipped or interpreted, for the sender to confirm.
    notes: list[str] = field(default_factory=list)
    # Questions that did not stop a reading, though an answer could change it.
    questions: list[Question] = field(default_factory=list)


class Review:
    def __init__(self, filename: str, answers: Answers | None = None) -> None:
        self.file = one_line(filename)
        self.answers = answers or {}
        self.problems: list[Problem] = []
        self.questions: dict[str, Question] = {}
        # Each heading that was recognized, as it is written, by its sheet and its column's key.
        self.headings: dict[tuple[str, str], str] = {}
        self._notes: dict[str, list[Place]] = {}

    def refuse(self, message: str, at: Place = _WHOLE_FILE) -> None:
        self.problems.append(Problem(message, self.file, at.sheet, at.row, at.column, at.heading))

    def note(self, message: str, at: Place = _WHOLE_FILE) -> None:
        """Note what was skipped or interpreted. A repeated message becomes one note."""
        if message not in self._notes and len(self._notes) >= MAX_NOTES:
            message = "Additional notes are not listed."
        if len(places := self._notes.setdefault(message, [])) < MAX_ROWS:
            places.append(at)

    def answer_to(self, question: Question) -> str | None:
        """A stored answer counts only while it is still one of the choices."""
        answer = self.answers.get(question.key)
        return answer if answer and question.admits(answer) else None

    def offer(self, question: Question) -> None:
        """Offer a question that does not have to be answered."""
        self.questions.setdefault(question.key, question)

    def ask(self, question: Question, fix: str, at: Place = _WHOLE_FILE) -> str | None:
        """Return the answer, or refuse the file with `fix` as the way to avoid the question."""
        answer = self.answer_to(question)
        if answer is None and question.key not in self.questions:
            self.offer(question)
            self.refuse(f"{question.text} {fix}", at)
        return answer

    def absorb(self, other: "Review") -> None:
        """Take over all that was said of a part of the file, once that part is to be used."""
        self.problems += other.problems
        self.questions = other.questions | self.questions
        for message, places in other._notes.items():
            for place in places:
                self.note(message, place)

    def stop_if_refused(self) -> None:
        if self.problems:
            raise self.refusal()

    def refusal(self) -> TableError:
        return TableError(dict.fromkeys(self.problems), self.questions.values())

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(_note(message, places) for message, places in self._notes.items())


def _note(message: str, places: Sequence[Place]) -> str:
    named = [name for place in dict.fromkeys(places) if (name := str(place))]
    if len(named) > _PLACES_IN_A_NOTE:
        named[_PLACES_IN_A_NOTE:] = [f"and {len(named) - _PLACES_IN_A_NOTE:,} more"]
    where = "; ".join(named)
    message = message[0].upper() + message[1:]
    return f"{where[0].upper()}{where[1:]}: {message}" if where else message
