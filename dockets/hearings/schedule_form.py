"""The one page on which a procedural schedule is set or revised."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from hashlib import sha256
from typing import Any

from django import forms

from common.record.packing import pack
from common.web.forms import DayField, LineField
from dockets.hearings.forms import Warns, hour_field, link_field
from dockets.hearings.lines import (
    COMMENTS,
    DEADLINE,
    Line,
    faults_of,
    has_schedule,
    in_order,
    open_lines,
    standard_lines,
    warnings_on,
)
from dockets.hearings.models import Hearing, Milestone
from dockets.models import Docket, Entry
from dockets.motions import RULING_KINDS

_BLANK_DEADLINES, _BLANK_HEARINGS = 4, 2
# The choice of "what is due" that is not a filing type. No type's key holds a hyphen.
_CLOSES_COMMENT = "public-comment"


@dataclass(frozen=True)
class Row:
    key: str
    legend: str
    is_hearing: bool
    # None for an empty row, in which to add a date.
    line: Line | None = None

    @property
    def parts(self) -> tuple[str, ...]:
        if self.is_hearing:
            return ("kind", "on", "hour", "place", "link")
        return ("title", "on", "filing_kind", "filer")


class ScheduleRows(Warns):
    """A row for each date. After it validates, `before` and `lines` are the old and new dates."""

    template_name = "dockets/hearings/schedule_form.html"
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def lay_out(self, docket: Docket, drafted: Sequence[Line] | None = None) -> None:
        """Start from a draft's dates, or else from the schedule, or else from the standard one."""
        self.docket, self.before = docket, open_lines(docket)
        self.is_first = not has_schedule(docket)
        self.lines: list[Line] = []
        standard = standard_lines(docket) if self.is_first else []
        chosen = [*self.before, *standard] if drafted is None else drafted
        dropped = [line for line in self.before if line.key not in {each.key for each in chosen}]
        self.rows = [
            Row(line.key or f"new{n}", line.name, line.is_hearing, line)
            for n, line in enumerate(in_order([*chosen, *dropped]))
        ]
        self.rows += (Row(f"add{n}", "Another deadline", False) for n in range(_BLANK_DEADLINES))
        self.rows += (Row(f"hear{n}", "Another hearing", True) for n in range(_BLANK_HEARINGS))
        self.initial["seen"] = sha256(pack(self.before).encode()).hexdigest()
        for row in self.rows:
            self._add_fields(row, is_dropped=row.line in dropped)
        self.is_overtaken = self.is_bound and self.data.get("seen") != self.initial["seen"]
        if self.is_overtaken:
            given = {name: v for name, v in self.initial.items() if name not in self.data}
            self.data = self.data.copy()  # type: ignore[attr-defined]
            for name, value in (given | {"seen": self.initial["seen"]}).items():
                if "-" in name or name == "seen":
                    self.data[name] = value

    @property
    def groups(self) -> list[tuple[Row, list[forms.BoundField], bool]]:
        """Each row with its fields, and whether it is in use."""
        groups = [(row, [self[f"{row.key}-{part}"] for part in row.parts]) for row in self.rows]
        return [
            (row, fields, bool(row.line or self[f"{row.key}-on"].value() or self.errors))
            for row, fields in groups
        ]

    @property
    def other_fields(self) -> list[forms.BoundField]:
        return [each for each in self.visible_fields() if "-" not in each.name]

    def clean(self) -> dict[str, Any]:
        if self.is_overtaken:
            raise forms.ValidationError(
                "The schedule changed while you were editing it. Compare your dates with the "
                "docket's Schedule page, and then save them again."
            )
        read = [(row, line) for row in self.rows if (line := self._line_in(row))]
        self.lines = [line for _, line in read]
        commission = self.docket.commission
        placed = [line for row, line in read if row.line]
        warnings = warnings_on(commission, self.before, placed)
        for added in (line for row, line in read if not row.line):
            warnings += warnings_on(commission, self.before, [added])
        self.warn(warnings)
        return self.cleaned_data

    def _line_in(self, row: Row) -> Line | None:
        names = {part: f"{row.key}-{part}" for part in row.parts}
        if any(name in self.errors for name in names.values()):
            return None
        given = {part: self.cleaned_data[name] for part, name in names.items()}
        if not given["on"]:
            if not row.line and any(given.get(part) for part in ("title", "hour", "place", "link")):
                self.add_error(names["on"], "Enter the date of the row that you are adding.")
            return None
        if row.is_hearing:
            given["kind"] = given["kind"] or Hearing.Kind.EVIDENTIARY.value
        elif given["filing_kind"] == _CLOSES_COMMENT:
            given |= {"kind": COMMENTS, "filing_kind": "", "filer": ""}
        line = Line(**{"kind": DEADLINE, **given}, id=row.line.id if row.line else None)
        for part, fault in faults_of(line, self.docket.commission):
            self.add_error(names[part], fault)
        return line

    def _add_fields(self, row: Row, *, is_dropped: bool) -> None:
        kept = row.line.filing_kind if row.line else ""
        types = [
            (each.key, each.name)
            for each in self.docket.commission.profile.filing_types
            if each.key == kept or (each.offered and each.filed_by in ("anyone", "parties"))
        ]
        due = [("", "No particular filing"), (_CLOSES_COMMENT, "Close of public comment"), *types]
        filers = [("", "Every party"), *Milestone.Filer.choices]
        fields = {
            "title": LineField(label="Description"),
            "on": DayField(label="Date"),
            "filing_kind": forms.ChoiceField(label="Filing due", choices=due),
            "filer": forms.ChoiceField(label="Due from", choices=filers),
            "kind": forms.ChoiceField(label="Type of hearing", choices=Hearing.Kind.choices),
            "hour": hour_field(),
            "place": LineField(label="Place"),
            "link": link_field(),
        }
        values: dict[str, Any] = (
            asdict(row.line) if row.line else {"kind": Hearing.Kind.EVIDENTIARY}
        )
        if values["kind"] == COMMENTS:
            values["filing_kind"] = _CLOSES_COMMENT
        for part in row.parts:
            fields[part].required, fields[part].help_text = False, ""
            self.fields[f"{row.key}-{part}"] = fields[part]
            if not (is_dropped and part == "on"):
                self.initial[f"{row.key}-{part}"] = values.get(part)


class ClerksScheduleForm(ScheduleRows):
    under = forms.ModelChoiceField(
        Entry.objects.none(), label="Ruling or order that sets these dates", required=False
    )

    def __init__(self, *args: Any, docket: Docket, **options: Any) -> None:
        super().__init__(*args, **options)
        self.lay_out(docket)
        under: Any = self.fields["under"]
        under.queryset = docket.entries.filter(kind__in=RULING_KINDS, struck=False)
        under.label_from_instance = lambda entry: f"Entry {entry.number}: {entry.title}"
        under.required = not self.is_first
        under.empty_label = "None: serve a notice" if self.is_first else "Choose one"
