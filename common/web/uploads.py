"""The form fields that upload a table, report its problems and ask the reader's questions."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from django import forms
from django.core import signing
from django.core.files.uploadedfile import SimpleUploadedFile

from common.record.files import plain_filename, store
from common.record.models import StoredFile
from common.record.packing import pack, unpack
from common.spreadsheets import MAX_BYTES, Answers, Problem, Question, TableError
from common.spreadsheets.problems import NUMBER
from common.web.forms import refusals_on
from common.wording import listed

_LIMIT = f"{MAX_BYTES // 2**20} MB"
_FORMATS = f"CSV, TSV, xlsx, xls or ods, up to {_LIMIT}"
MAX_TABLES = 20


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


@dataclass(frozen=True)
class Reply:
    """An answer to one of the reader's questions, with the words in which both were put."""

    key: str
    value: str
    question: str
    answer: str


class TableField(forms.FileField):
    default_error_messages = {"required": "Choose a file."}

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", f"{_FORMATS}.")
        super().__init__(**options)

    def clean(self, data: Any, initial: Any = None) -> Any:
        if not (file := super().clean(data, initial)):
            return None
        if file.size > MAX_BYTES:
            raise forms.ValidationError(f"{file.name} is larger than the limit of {_LIMIT}.")
        return Upload(plain_filename(file.name), file.read())


class _SeveralFiles(forms.ClearableFileInput):
    allow_multiple_selected = True


class TablesField(TableField):
    """Returns a list of uploads."""

    widget = _SeveralFiles

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", f"One file, or up to {MAX_TABLES}. {_FORMATS} each.")
        super().__init__(**options)

    def clean(self, data: Any, initial: Any = None) -> list[Upload]:
        if len(data or ()) > MAX_TABLES:
            raise forms.ValidationError(f"Choose at most {MAX_TABLES} files.")
        clean_one = super().clean
        return [upload for file in data or [None] if (upload := clean_one(file))]


@dataclass
class _Kept:
    """What one round of questions hands to the next."""

    # The name and the SHA-256 of each file, by field.
    files: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)


class TableForm(forms.Form):
    """Comes back with the reader's questions, and keeps its files until they are answered.

    Read the table with `form.answers`, inside `table_problems_on(form)`.
    """

    # Signed, so that it can name no stored file but those that the form was sent.
    kept = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._kept = _Kept()
        if self.is_bound:
            with suppress(signing.BadSignature):
                packed = signing.loads(self.data.get("kept", ""), salt=type(self).__name__)
                self._take_back(unpack(packed, _Kept))

    @property
    def is_asking(self) -> bool:
        return bool(self._kept.questions)

    @property
    def replies(self) -> list[Reply]:
        return [
            Reply(question.key, value, question.text, question.meaning(value))
            for question in self._kept.questions
            if (value := self.cleaned_data.get(_field_name(question)))
        ]

    @property
    def answers(self) -> Answers:
        return {reply.key: reply.value for reply in self.replies}

    def ask(self, questions: list[Question]) -> None:
        """Earlier questions stay, with their answers, so that a wrong one can be changed."""
        earlier = {question.key for question in self._kept.questions}
        self._kept.questions += [each for each in questions if each.key not in earlier]
        self._kept.files = {
            name: [(plain_filename(file.name or ""), store(file).pk) for file in files]
            for name, files in self.files.lists()
            if name in self.fields
        }
        self._show_kept()

    def _take_back(self, kept: _Kept) -> None:
        replaced = kept.files.keys() & self.files.keys()
        # Another file may not raise the same questions.
        self._kept.questions = [] if replaced else kept.questions
        self.files = self.files.copy()
        for name in kept.files.keys() - replaced:
            self._kept.files[name] = kept.files[name]
            for filename, digest in kept.files[name]:
                content = StoredFile.objects.get(pk=digest).read()
                self.files.appendlist(name, SimpleUploadedFile(filename, content))
        self._show_kept()

    def _show_kept(self) -> None:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["kept"] = signing.dumps(pack(self._kept), salt=type(self).__name__, compress=True)
        for name, files in self._kept.files.items():
            names = listed(filename for filename, _ in files)
            self[
                name
            ].help_text = (
                f"Already uploaded: {names}. Choose a file only if you want to replace it."
            )
        for question in self._kept.questions:
            self.fields[_field_name(question)] = answer_field(question)
        self.order_fields([_field_name(question) for question in self._kept.questions])


@contextmanager
def table_problems_on(form: forms.BaseForm, field: str | None = "file") -> Iterator[None]:
    """Show a table's problems as errors on the form, and its questions on a `TableForm`."""
    try:
        with refusals_on(form):
            yield
    except TableError as error:
        problems = error.problems
        if isinstance(form, TableForm) and error.questions:
            problems = _beyond(problems, [q for q in error.questions if q.key not in form.answers])
            form.ask(error.questions)
            for question in error.questions:
                raised = [each for each in problems if each.message.startswith(question.text)]
                problems = [each for each in problems if each not in raised]
                places = [", ".join(filter(None, (one.file, str(one.place)))) for one in raised]
                see = f" See {places[0]}." if any(places) else ""
                form.add_error(_field_name(question), f"{_prompt(question)}{see}")
        if problems:
            form.add_error(field, forms.ValidationError([str(each) for each in problems]))


def _beyond(problems: list[Problem], questions: list[Question]) -> list[Problem]:
    """A column is not reported missing while an open question may yet find it."""
    offered = {f" has no “{label}” " for question in questions for _, label in question.choices}
    return [each for each in problems if not any(words in each.message for words in offered)]


def _prompt(question: Question) -> str:
    return "Enter a number." if question.typed and not question.choices else "Choose an answer."


def answer_field(question: Question) -> forms.Field:
    """Make the control with which one of the reader's questions is answered."""
    errors = dict.fromkeys(("required", "invalid"), _prompt(question))
    if question.choices:
        widget = forms.RadioSelect
        return forms.ChoiceField(
            label=question.text, choices=question.choices, widget=widget, error_messages=errors
        )
    help_text = f"{question.typed}."
    return forms.RegexField(
        NUMBER, strip=True, label=question.text, help_text=help_text, error_messages=errors
    )


def _field_name(question: Question) -> str:
    return f"answer-{sha256(question.key.encode()).hexdigest()[:12]}"
