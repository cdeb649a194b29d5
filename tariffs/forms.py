"""Forms for reading a book, and for loading one."""

from collections.abc import Sequence
from typing import Any

from django import forms

from common.documents.kinds import TEXT
from common.pdf.rendering import PDF
from common.spreadsheets import Review
from common.spreadsheets.decoding import decode
from common.web.forms import DayField, LineField, ProseField
from common.web.uploads import TableField, TableForm
from dockets.intake import DocumentField
from ratemaking.billing.succession import Payer
from tariffs.books import HEADINGS, NUMBERS
from tariffs.loading import Page
from tariffs.models import Book, Schedule
from tariffs.pages import numbered, pages_of_pdf, pages_of_text

SCHEDULE_KINDS = [each for each in Schedule.Kind.choices if each[0] != Schedule.Kind.CONTENTS]


class RateTableForm(forms.Form):
    file = TableField(label="Table of rates")
    citation = LineField(
        label="Source", max_length=300, help_text="Shown beside every figure that uses these rates."
    )


class TariffRatesForm(TableForm, RateTableForm):
    pass


class UrdbLoadForm(RateTableForm):
    file = TableField(
        label="File",
        help_text="The file may contain one record, a list of records, a response from the URDB "
        "API, or one record on each line.",
    )
    customer_class = LineField(
        label="Class",
        max_length=100,
        required=False,
        help_text="Use this only for a file with one record. If you leave it blank, the class is "
        "named after the record.",
    )
    effective_on = DayField(
        label="Effective date",
        required=False,
        help_text="If you leave it blank, each record's own start date is used.",
    )


class UrdbExportForm(forms.Form):
    customer_class = LineField(label="Class", max_length=100, required=False)
    service = LineField(label="Service", max_length=100, required=False)
    division = LineField(label="Division", required=False)
    on = DayField(label="In effect on", required=False)

    def __init__(self, *args: Any, payers: Sequence[Payer] | None = None, **options: Any) -> None:
        """With the tariff's `payers`, each name is chosen from a list."""
        super().__init__(*args, **options)
        for name in Payer._fields if payers is not None else ():
            field = self.fields.pop(name)
            if names := sorted({getattr(payer, name) for payer in payers or ()} - {""}):
                choices = [(each, each) for each in names]
                # A service or a division may belong to other classes only.
                is_class = name == "customer_class"
                self.fields[name] = forms.ChoiceField(
                    label=field.label,
                    choices=choices if is_class else [("", "Not specified"), *choices],
                    required=is_class,
                )
        self.order_fields(Payer._fields)


class VoidLoadForm(forms.Form):
    reason = ProseField(
        label="Reason",
        rows=3,
        max_length=2_000,
        help_text="The reason becomes part of the public record.",
    )


class GasCostRatesForm(RateTableForm):
    on_paper = forms.BooleanField(
        label="The company filed these rates on paper",
        required=False,
        help_text="Each sheet that shows a different figure receives a new revision as of the "
        "rate's effective date.",
    )


class PaperTariffForm(forms.Form):
    citation = LineField(
        label="Paper filing",
        max_length=200,
        help_text="Identify the filing, for example by its number and date.",
    )


class DayForm(forms.Form):
    on = DayField(label="In effect on", required=False)


class BookForm(forms.ModelForm):
    class Meta:
        model = Book
        fields = [*HEADINGS, *NUMBERS]
        # The model's own examples are those of particular states.
        help_texts = {
            "designation": "The tariff's name in the header of each sheet, such as Tariff No. 2.",
            "utility_number": "The number by which the commission identifies the utility, if any.",
        }

    def __init__(self, *args: Any, for_staff: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        serial_only = () if self.instance.is_serial else ("suffix", "next_serial")
        for name in serial_only if for_staff else NUMBERS:
            del self.fields[name]

    def clean(self) -> None:
        for name in ("next_serial", "next_letter"):
            if self.cleaned_data.get(name, 0) >= 10**8:
                self.add_error(name, "Enter a number of at most eight digits.")


class ScheduleForm(forms.Form):
    code = LineField(
        label="Code",
        max_length=30,
        help_text="Such as R-1 or Rule 4. To add to an existing schedule, enter its code.",
    )
    title = LineField(
        label="Title", required=False, help_text="A title is required for a new schedule."
    )
    kind = forms.ChoiceField(label="Kind", choices=SCHEDULE_KINDS, initial=Schedule.Kind.RATES)


class SourceForm(forms.Form):
    effective_on = DayField(label="Effective date")
    citation = LineField(label="Source", help_text="Shown in the footer of each sheet.")


class LoadSheetsForm(ScheduleForm, SourceForm):
    file = DocumentField(
        label="File", required=False, help_text="A PDF, with a page for each sheet, or a text file."
    )
    text = ProseField(
        label="Text, if there is no file",
        rows=10,
        max_length=1_000_000,
        required=False,
        help_text="Put a line of === between two sheets.",
    )
    numbers = ProseField(
        label="Sheet numbers",
        rows=3,
        required=False,
        help_text="Enter one on each line, such as Revised 1204 or 12 revision 3. If you leave "
        "this blank, the next available numbers are assigned.",
    )
    first_position = forms.IntegerField(
        label="Position of the first sheet in its schedule",
        initial=1,
        min_value=1,
        max_value=100_000,
    )
    field_order = ["code", "title", "kind", "file", "text", "numbers", "first_position"]

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text")
        if file and file.media_type not in (PDF, TEXT):
            self.add_error("file", f"{file.name} is neither a PDF nor plain text.")
        elif "file" not in self.errors and "text" not in self.errors and bool(file) == bool(text):
            self.add_error("text", "Choose a file or enter the text, but not both.")

    def pages(self) -> list[Page]:
        file, text = self.cleaned_data["file"], self.cleaned_data["text"]
        if file and file.media_type == PDF:
            pages = pages_of_pdf(file.file)
        else:
            pages = pages_of_text(decode(file.file.read(), Review(file.name)) if file else text)
        return numbered(pages, self.cleaned_data["numbers"])


class ContentsForm(SourceForm):
    lists = forms.ChoiceField(
        label="Schedules to list",
        required=False,
        choices=[
            ("", "All schedules not listed in another table"),
            (Schedule.Kind.RATES, "Rate schedules"),
            (Schedule.Kind.RULE, "Rules"),
        ],
    )
    number = LineField(
        label="Sheet number",
        required=False,
        help_text="If you leave it blank, the next available number is assigned.",
    )
    field_order = ["lists", "number"]
