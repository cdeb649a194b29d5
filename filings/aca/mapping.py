"""The form on which a filer identifies each column of a ledger."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from django import forms

from common.spreadsheets import Question
from common.spreadsheets.headings import LEAVE_OUT
from common.spreadsheets.text import quoted
from common.web.uploads import Reply, answer_field
from ratemaking.aca.definitions import Definition
from ratemaking.aca.tables.reader import answers
from ratemaking.aca.tables.reader.interest import WAYS
from ratemaking.aca.tables.reader.shown import ShownColumn, ShownLine, ShownSheet
from ratemaking.aca.tables.specs import ledger_spec
from ratemaking.units import CUBIC_FEET, HEAT, UNITS, unit_in

# These columns hold no figures, and so have no sign or unit.
_NAMES = ("month", "division", "account", "class")
_SIGNS = {answers.AS_WRITTEN: "As written", answers.REVERSED: "Sign reversed"}


@dataclass(frozen=True)
class ColumnView:
    column: ShownColumn
    role: str
    # Its role, sign and unit. A heading that an earlier sheet has is changed there.
    controls: Sequence[forms.BoundField] = ()

    @property
    def is_used(self) -> bool:
        return self.column.role != LEAVE_OUT


@dataclass(frozen=True)
class SheetView:
    sheet: ShownSheet
    columns: list[ColumnView]
    lines: list[tuple[ShownLine, forms.BoundField | None]]
    control: forms.BoundField | None = None

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.sheet.file, self.sheet.name)))


def roles_of(definition: Definition) -> dict[str, str]:
    """Name each role that a column may have."""
    unused = () if definition.interest.accrues else ("interest_rate",)
    columns = (each for each in ledger_spec(definition).columns if each.key not in unused)
    return {LEAVE_OUT: "Left out"} | {each.key: each.heading for each in columns}


def sheet_views(sheets: Sequence[ShownSheet], definition: Definition) -> list[SheetView]:
    """Lay the sheets out to be read, with nothing to change."""
    roles = roles_of(definition)
    return [
        SheetView(
            sheet,
            [ColumnView(each, roles.get(each.role, each.role)) for each in sheet.columns],
            [(line, None) for line in sheet.lines],
        )
        for sheet in sheets
    ]


class MappingForm(forms.Form):
    """Each control starts as the sheet was read, and only what the filer changes is an answer."""

    as_headed = forms.BooleanField(
        label="The columns mean what is shown above them, even where the months do not foot",
        help_text="The audit will report each month that does not foot. This choice applies to "
        "this file only.",
        required=False,
    )

    def __init__(
        self,
        *args: Any,
        sheets: Sequence[ShownSheet],
        definition: Definition,
        questions: Sequence[Question],
        given: dict[str, str],
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        self.sheets, self.definition, self.roles = sheets, definition, roles_of(definition)
        self.columns = {c.key: c for sheet in reversed(sheets) for c in sheet.columns}
        self.fields["as_headed"].initial = given.get(answers.AS_HEADED) in self._digests.split()
        # The words of the question that each control answers, by its key.
        self._asked: dict[str, str] = {}
        for column in self.columns.values():
            self._add_column(column, given)
        # A question about a line has more answers than the box that leaves it out, and replaces it.
        others = [q for q in questions if q.key not in (*self._asked, answers.AS_HEADED)]
        self.questions = {question.key: question for question in others}
        for question in others:
            self._add(question.key, answer_field(question))
        for sheet in sheets:
            name = f"Leave out the sheet {quoted(sheet.name)}"
            if sheet.name:
                self._add(
                    sheet.key, forms.BooleanField(label=name, initial=bool(sheet.passed_over))
                )
            for line in sheet.lines:
                name = f"Leave out {'column' if sheet.across else 'row'} {line.reference}"
                self._add(line.key, forms.BooleanField(label=name, initial=line.is_left_out))

    @property
    def _digests(self) -> str:
        return " ".join(dict.fromkeys(sheet.file_digest for sheet in self.sheets))

    def _add(self, key: str, field: forms.Field) -> None:
        field.required = False
        self.fields.setdefault(_field_name(key), field)
        self._asked.setdefault(key, str(field.label))

    def _add_column(self, column: ShownColumn, given: dict[str, str]) -> None:
        name = quoted(column.heading) if column.heading else f"column {column.reference}"
        sign = answers.REVERSED if column.is_reversed else answers.AS_WRITTEN
        unit = given.get(answers.unit_key(column.key), "")
        found = column.unit[:1].upper() + column.unit[1:] if column.unit and not unit else ""
        units = [("", found or "No conversion"), *_units(self.definition)]
        for key, label, choices, initial in (
            (answers.role_key, f"What does {name} contain?", self.roles.items(), column.role),
            (answers.sign_key, f"How is the sign of {name} read?", _SIGNS.items(), sign),
            (answers.unit_key, f"In what unit is {name}?", units, unit),
        ):
            if key is answers.role_key or column.role not in _NAMES:
                field = forms.ChoiceField(label=label, choices=list(choices), initial=initial)
                self._add(key(column.key), field)

    def _control(self, key: str) -> forms.BoundField:
        return self[_field_name(key)]

    def question_fields(self) -> list[forms.BoundField]:
        return [self._control(key) for key in self.questions]

    def views(self) -> list[SheetView]:
        keys = (answers.role_key, answers.sign_key, answers.unit_key)
        seen = set(self.questions)

        def once(key: str) -> forms.BoundField | None:
            is_new = key not in seen and key in self._asked
            seen.add(key)
            return self._control(key) if is_new else None

        return [
            SheetView(
                view.sheet,
                [
                    ColumnView(c.column, c.role, [f for k in keys if (f := once(k(c.column.key)))])
                    for c in view.columns
                ],
                [(line, once(line.key)) for line in view.sheet.lines],
                once(view.sheet.key),
            )
            for view in sheet_views(self.sheets, self.definition)
        ]

    def replies(self) -> list[Reply]:
        """List the answers that the filer changed. A blank value withdraws an earlier answer."""
        changed = [key for key in self._asked if _field_name(key) in self.changed_data]
        replies = [self._reply(key) for key in dict.fromkeys([*changed, *self._implied(changed)])]
        if "as_headed" in self.changed_data:
            value = self._digests * self.cleaned_data["as_headed"]
            question = "Do the columns mean what is shown above them?"
            replies.append(Reply(answers.AS_HEADED, value, question, "Yes, in that file"))
        return replies

    def _implied(self, changed: list[str]) -> Iterator[str]:
        """A column that is given a role is added to those that the page shows in that role."""
        shown = {key: self.cleaned_data[_field_name(answers.role_key(key))] for key in self.columns}
        given = {role for key, role in shown.items() if answers.role_key(key) in changed}
        is_confirmed = self.cleaned_data["as_headed"]
        for key, role in shown.items():
            if is_confirmed or (role in given and role != LEAVE_OUT):
                yield answers.role_key(key)
            if is_confirmed and role != LEAVE_OUT and answers.sign_key(key) in self._asked:
                yield answers.sign_key(key)

    def _reply(self, key: str) -> Reply:
        field, value = self.fields[_field_name(key)], self.cleaned_data[_field_name(key)]
        if isinstance(field, forms.BooleanField):
            is_sheet = any(sheet.key == key for sheet in self.sheets)
            value = LEAVE_OUT if value else answers.READ * is_sheet
            return Reply(key, value, f"{self._asked[key]}?", "Yes" if value == LEAVE_OUT else "No")
        meanings = self.roles | _SIGNS
        if question := self.questions.get(key):
            meanings = dict(question.choices)
        return Reply(key, value, self._asked[key], meanings.get(value, value))


def _units(definition: Definition) -> list[tuple[str, Any]]:
    own = unit_in(definition.factor.unit)
    kinds = {CUBIC_FEET, HEAT} if not own or own.usual in (CUBIC_FEET, HEAT) else {own.usual}
    sold = [each.name for each in UNITS.values() if each.usual in kinds]
    groups = {
        "Amounts": ["dollars", "thousands"],
        "Sales": sold,
        "Rates": [f"{money} per {unit}" for money in ("dollars", "cents") for unit in sold],
        "Interest rates": list(WAYS) if definition.interest.accrues else [],
    }
    return [
        (group, [(name, name if name in UNITS else name[0].upper() + name[1:]) for name in names])
        for group, names in groups.items()
        if names
    ]


def _field_name(key: str) -> str:
    return f"map-{sha256(key.encode()).hexdigest()[:12]}"
