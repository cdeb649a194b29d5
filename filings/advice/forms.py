"""Forms for drafting a letter, protesting it and disposing of it."""

from typing import Any

from django import forms

from accounts.profile.tariffs import Effect, Tariffs
from common.web.forms import DayField, LineField, ProseField, VersionedForm, YesNoField
from dockets.examination.forms import ExaminesFiles
from dockets.filing.typed_numbers import WarnsOfNumbers
from dockets.intake import MAX_MEGABYTES, DocumentField, DocumentsField
from filings.advice.attachments import MOST_ATTACHMENTS
from filings.advice.models import Letter
from tariffs.models import Revision

_PENDING_DISPOSITION = (
    "Sheets that are effective pending disposition apply while staff review them. If the filing "
    "is rejected, the earlier sheets are reinstated."
)


class LetterForm(forms.Form):
    subject = LineField(label="Subject")
    tier = forms.ChoiceField(label="Tier or kind of filing", widget=forms.RadioSelect)
    requested_on = DayField(label="Requested effective date")
    text = ProseField(
        label="Purpose and background",
        rows=8,
        required=False,
        help_text="The table of rate changes and the paragraphs on protests, the effective date "
        "and notice are added automatically.",
    )
    waiver = ProseField(
        label="Reason to waive the notice period",
        rows=2,
        max_length=2_000,
        required=False,
        help_text="Complete this only if the requested date gives less notice than the rules "
        "require.",
    )
    ordered_by = LineField(
        label="Order that sets the date",
        required=False,
        help_text="Enter the order's number, if an order sets the effective date.",
    )

    def __init__(
        self, *args: Any, rules: Tariffs, fixed: tuple[str, ...] = (), **options: Any
    ) -> None:
        super().__init__(*args, **options)
        tiers = [(tier.key, f"{tier.name}: {tier.explanation}") for tier in rules.tiers]
        self.fields["tier"].choices = tiers  # type: ignore[attr-defined]
        if any(tier.effect == Effect.PENDING_DISPOSITION for tier in rules.tiers):
            self.fields["tier"].help_text = _PENDING_DISPOSITION
        for name in fixed:
            self.fields[name].disabled = True


def _changes_stated() -> ProseField:
    return ProseField(
        label="Description of and reason for the changes",
        rows=4,
        max_length=5_000,
        help_text="The sheets, rates and dates that differ from the earlier letter are listed "
        "automatically.",
    )


class ReviseLetterForm(LetterForm, VersionedForm):
    changes_stated = _changes_stated()

    def __init__(self, *args: Any, is_supplement: bool = False, **options: Any) -> None:
        super().__init__(*args, **options)
        if not is_supplement:
            del self.fields["changes_stated"]


def _percent(label: str) -> forms.DecimalField:
    return forms.DecimalField(label=label, required=False, max_digits=7, decimal_places=3)


def _prose(label: str, help_text: str = "") -> ProseField:
    return ProseField(label=label, help_text=help_text, rows=3, max_length=2_000, required=False)


class SummaryForm(VersionedForm):
    utility_type = forms.ChoiceField(label="Utility type", choices=Letter.UtilityType)
    contact_name = LineField(label="Contact person")
    contact_phone = LineField(label="Telephone", max_length=40, required=False)
    contact_email = forms.EmailField(label="E-mail", max_length=254)
    keywords = LineField(label="Keywords", required=False)
    frequency = forms.ChoiceField(label="Filing type", choices=Letter.Frequency)
    complies_with = LineField(label="Decision or resolution complied with", required=False)
    prior_letter = forms.ModelChoiceField(
        Letter.objects.none(),
        label="Withdrawn or rejected letter that this replaces",
        required=False,
        empty_label="None",
    )
    differences = _prose("Differences from that letter")
    revenue_effect = _percent("Estimated system annual revenue effect, in percent")
    rate_effect = _percent("Estimated system average rate effect, in percent")
    class_effects = _prose(
        "Average rate effects on customer classes", "Complete this if the letter changes rates."
    )
    service_changes = _prose("Service affected and changes proposed")

    def __init__(self, *args: Any, letter: Letter, **options: Any) -> None:
        super().__init__(*args, **options)
        failed = letter.utility.letters.filter(
            state__in=(Letter.State.WITHDRAWN, Letter.State.REJECTED)
        )
        self.fields["prior_letter"].queryset = failed.select_related("amendment")  # type: ignore[attr-defined]


class PickSheetsForm(forms.Form):
    sheets = forms.TypedMultipleChoiceField(
        label="Sheets to revise",
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Select at least one sheet."},
    )

    def __init__(self, *args: Any, offered: list[Revision], **options: Any) -> None:
        super().__init__(*args, **options)
        choices = [(each.sheet_id, f"{each.sheet} ({each.label})") for each in offered]
        self.fields["sheets"].choices = choices  # type: ignore[attr-defined]


class WorkpaperForm(ExaminesFiles):
    published = ("file",)

    title = LineField(label="Title")
    file = DocumentField(label="File")


class LossForm(forms.Form):
    accept_losses = forms.BooleanField(
        label="I understand that the changes listed above will be lost", required=False
    )


class SupplementForm(forms.Form):
    replaces_whole = YesNoField(
        label="What does the supplement replace?",
        yes="The entire letter. The supplement starts with copies of its sheets and workpapers.",
        no="Only the sheets that it revises. The others remain as filed.",
    )
    changes_stated = _changes_stated()


class AttachmentsForm(ExaminesFiles):
    published = ("attachments",)

    attachments = DocumentsField(
        label="Attachments",
        required=False,
        help_text=f"Attachments are public. You may attach up to {MOST_ATTACHMENTS} PDF, Word or "
        f"spreadsheet files of up to {MAX_MEGABYTES} MB each.",
    )


class ProtestForm(WarnsOfNumbers, AttachmentsForm):
    field_order = ["name", "organization", "email", "grounds", "text", "attachments"]

    name = LineField(label="Your name")
    organization = LineField(label="Organization", required=False)
    email = forms.EmailField(
        label="E-mail address",
        max_length=254,
        help_text="Your address will appear on the docket's public service list, and you will be "
        "served with later filings.",
    )
    grounds = forms.MultipleChoiceField(
        label="Grounds",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one ground."},
    )
    text = ProseField(
        label="Your protest",
        rows=10,
        help_text="Explain how the filing affects your costs or service.",
    )

    def __init__(
        self, *args: Any, rules: Tariffs, may_declare: bool = True, **options: Any
    ) -> None:
        """Build the form. Only a signed-in user may make a declaration about covered text."""
        super().__init__(*args, **options)
        if not may_declare:
            del self.fields["declaration"]
        self.fields["grounds"].choices = [(each, each) for each in rules.protest_grounds]  # type: ignore[attr-defined]

    @property
    def offers_declaration(self) -> bool:
        return "declaration" in self.fields and super().offers_declaration

    def clean(self) -> dict[str, Any]:
        WarnsOfNumbers.clean(self)
        return AttachmentsForm.clean(self)


class ReplyForm(AttachmentsForm):
    publishes_at_once = True
    field_order = ["text", "attachments"]

    text = ProseField(label="Your reply", rows=10)


class ReasonForm(forms.Form):
    reason = ProseField(label="Reason", help_text="The reason will appear in the public docket.")


class ApprovalForm(forms.Form):
    effective_on = DayField(label="Effective date")
    remarks = ProseField(
        label="Remarks",
        required=False,
        help_text="These appear in the disposition letter. Use them, for example, to respond to "
        "protests.",
    )
    accept_losses = LossForm.base_fields["accept_losses"]


class SuspensionForm(ReasonForm):
    until = DayField(label="Suspend through")


class OrderedSuspensionForm(SuspensionForm):
    order = LineField(label="Suspension order")


class ResolutionForm(forms.Form):
    approved = YesNoField(label="Outcome", yes="Approved", no="Rejected")
    citation = LineField(
        label="Resolution or order",
        help_text="Enter its title and number, such as Resolution 3316.",
    )
    effective_on = DayField(label="Effective date, if approved", required=False)
