"""API operations for drafting, checking and filing a letter and its sheets."""

from typing import Any

from django import forms
from django.http import FileResponse, Http404

from accounts.api.resources import FILER
from accounts.api.shapes import COMMISSION, UTILITY, of_utility
from accounts.models import Commission, User, Utility
from accounts.roles import Viewer
from common.api import filters
from common.api.fields import Rows, Structured
from common.api.inputs import Input
from common.pdf.rendering import PDF
from common.refusals import Refused
from common.web.downloads import download
from common.web.forms import LineField, MonthField, VersionedForm
from dockets.intake import Received
from filings.advice import checks, drafting, sheets
from filings.advice import forms as pages
from filings.advice.api.shapes import (
    LETTER,
    SECTION,
    SHEET,
    WORKPAPER,
    LetterCheckShape,
    LetterRulesShape,
)
from filings.advice.filing import file_letter
from filings.advice.models import Letter, Workpaper
from filings.advice.package import package_pdf
from filings.advice.sheet_forms import SheetForm
from tariffs.books import tariff_rules
from tariffs.forms import ScheduleForm
from tariffs.models import Basis, Rate, Revision, Sheet
from tariffs.pricing import NewRate
from tariffs.rate_forms import UNITS, TermsForm, with_terms


class RateForm(TermsForm):
    component = LineField(max_length=100)
    value = forms.DecimalField(label="In dollars, or percent", max_digits=22, decimal_places=15)
    division = LineField(
        label="The division's name. Omit it for all divisions", max_length=100, required=False
    )
    customer_class = LineField(max_length=100, required=False)
    service = LineField(max_length=100, required=False)
    basis = forms.ChoiceField(choices=Basis, initial=Basis.VOLUMETRIC.value)
    unit = forms.ChoiceField(choices=UNITS, required=False)
    rider = forms.BooleanField(required=False)
    in_cents = forms.BooleanField(label="The sheet states it in cents", required=False)
    flow_month = MonthField(required=False)


class EditSheetForm(VersionedForm):
    text = SheetForm.base_fields["text"]
    rates = Rows(
        RateForm,
        label="Every rate that the sheet is to show. Omit this to keep its rates",
        required=False,
    )

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name in self.data}


class PickForm(forms.Form):
    sheet = forms.IntegerField(label="The `sheet` of a revision in the tariff")


class MarksForm(forms.Form):
    marks = Structured(
        {"type": "object", "additionalProperties": {"type": "string"}, "maxProperties": 500},
        label="A symbol for each margin position listed in the letter's check. A blank removes "
        "the symbol",
    )


def _rules(commission: Commission, viewer: Viewer) -> Any:
    if not commission.profile.tariffs:
        raise Http404
    return commission.profile.tariffs


def _revise(letter: Letter, version: int, by: User, **details: Any) -> None:
    drafting.revise_letter(letter, details, version=version, by=by)


def _pick(letter: Letter, sheet: int, by: User) -> Revision:
    offered = {pk: each.sheet for pk, each in sheets.starting_points(letter).items()}
    chosen: Sheet | None = offered.get(sheet)
    if not chosen:
        raise Refused(
            "That sheet is not in the tariff on the letter's requested effective date.",
            field="sheet",
        )
    return sheets.pick_sheets(letter, [chosen], by=by)[0]


def _edit(revision: Revision, by: User, **given: Any) -> None:
    if "rates" in given:
        utility = revision.amendment.book.utility
        rows, given["rates"] = given["rates"], []
        for row in rows:
            given["rates"].append(_rate(utility, given["rates"], **row))
    sheets.edit_sheet(revision, **{"text": revision.text, **given}, by=by)


def _rate(utility: Utility, above: list[Rate], division: str, **stated: Any) -> Rate:
    found = utility.divisions.filter(name=division).first() if division else None
    if division and not found:
        raise Refused(f"{utility.short_name} has no division “{division}”.", field="rates")
    terms = {name: stated.pop(name) for name in TermsForm.base_fields}
    return with_terms(NewRate(division=found, **stated), terms, utility, above)


def _attach(letter: Letter, title: str, file: Received, by: User) -> Workpaper:
    names = {"filename": file.name, "media_type": file.media_type, "declaration": file.declaration}
    drafting.attach_workpaper(letter, file.file, title=title, **names, by=by)
    return letter.workpapers.filter(file=file.file).latest("pk")


def _draft(letter: Letter) -> Letter:
    if not letter.is_draft:
        raise Http404
    return letter


def _check(letter: Letter, viewer: Viewer) -> dict[str, Any]:
    return {
        "obstacles": checks.obstacles(_draft(letter)),
        "losses": checks.losses_of(letter),
        "margins": checks.sheets_of(letter),
    }


def _preview(letter: Letter, viewer: Viewer) -> FileResponse:
    return download(package_pdf(_draft(letter)), "draft.pdf", PDF)


_START = Input(
    pages.LetterForm,
    lambda utility, user: {"rules": tariff_rules(utility.commission)},
    optional=("tier",),
)
_DETAILS = Input(
    pages.ReviseLetterForm,
    lambda letter, user: {"rules": letter.rules, "is_supplement": bool(letter.supplements_id)},
    optional=("changes_stated",),
)
_SUMMARY = Input(pages.SummaryForm, lambda letter, user: {"letter": letter})
_SHEET = Input(EditSheetForm, arguments=EditSheetForm.given)

operations = [
    LETTER.listing(
        "letters/",
        "List letters",
        {
            **of_utility(),
            "state": filters.one_of("state", Letter.State.values),
            **filters.days("amendment__filed_on", "filed"),
        },
        ("-drafted_at", "-pk"),
        note="A utility's filers also see its drafts.",
    ),
    LETTER.read("Read a letter"),
    SHEET.siblings("sheets/", "List a letter's sheets"),
    SHEET.read("Read a letter's sheet"),
    COMMISSION.view(
        "letter-rules/", "Read tiers and grounds", LetterRulesShape, _rules, section=SECTION
    ),
    UTILITY.act("letters/", "Draft a letter", FILER, drafting.draft_letter, _START, gives=LETTER),
    LETTER.act("", "Replace a draft letter's details", FILER, _revise, _DETAILS),
    LETTER.act("summary/", "Fill in a letter's summary form", FILER, _revise, _SUMMARY),
    LETTER.act("sheets/", "Revise a sheet in a letter", FILER, _pick, PickForm, gives=SHEET),
    LETTER.act(
        "sheets/new/", "Add a new sheet", FILER, sheets.add_sheet, ScheduleForm, gives=SHEET
    ),
    SHEET.act("", "Write a sheet's text and rates", FILER, _edit, _SHEET),
    SHEET.act("margin/", "Choose a sheet's margin symbols", FILER, sheets.choose_marks, MarksForm),
    SHEET.act("discontinue/", "Propose to discontinue a sheet", FILER, sheets.discontinue_sheet),
    SHEET.act("update/", "Bring a draft sheet up to date", FILER, sheets.bring_up_to_date),
    SHEET.remove("Take a sheet out of a letter", FILER, sheets.drop_sheet),
    WORKPAPER.siblings("workpapers/", "List a draft letter's workpapers"),
    LETTER.act(
        "workpapers/", "Attach a workpaper", FILER, _attach, pages.WorkpaperForm, gives=WORKPAPER
    ),
    WORKPAPER.remove("Remove a workpaper", FILER, drafting.remove_workpaper),
    LETTER.view("check/", "Check a draft letter", LetterCheckShape, _check, roles=FILER),
    LETTER.download("preview/", "Preview a draft letter", _preview, roles=FILER, throttle="act"),
    LETTER.act("file/", "File a letter", FILER, file_letter, pages.LossForm),
    LETTER.remove("Discard a draft letter", FILER, drafting.discard_letter),
]

tables = [LETTER.table("letters")]
