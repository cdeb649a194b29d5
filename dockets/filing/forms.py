"""The forms for filers, and for the clerk who reviews their filings."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.text import Truncator

from accounts.models import Commission, User, Utility
from accounts.roles import utilities_of
from common.web.forms import DayField, LineField, ProseField
from dockets.cases import case_types_for, usual_case_type
from dockets.examination.forms import ExaminesFiles
from dockets.filing.drafts import Details, kinds_for
from dockets.filing.typed_numbers import WarnsOfNumbers
from dockets.intake import MAX_MEGABYTES, DocumentField, DocumentsField
from dockets.models import RULED, Docket, Entry
from dockets.motions import RULING_KINDS
from dockets.participants import participants_for
from dockets.withholding.forms import PassagesField


class EntryField(forms.ModelChoiceField):
    """One of a docket's entries, by its number."""

    def __init__(self, **options: Any) -> None:
        super().__init__(Entry.objects.none(), to_field_name="number", **options)

    def label_from_instance(self, entry: Any) -> str:
        return f"{entry.number}. {Truncator(entry.title).chars(80)}"


class DetailsForm(forms.Form):
    """The first step of a filing. Its fields depend on the docket and on who is filing."""

    case_type = forms.ChoiceField(
        label="What type of case are you opening?", widget=forms.RadioSelect, required=False
    )
    kind = forms.ChoiceField(
        label="What are you filing?",
        widget=forms.RadioSelect({"class": "many"}),
        error_messages={"required": "Choose the type of filing."},
    )
    responds_to = EntryField(label="In response to", required=False, empty_label="None")
    outcome = forms.ChoiceField(
        label="Ruling on that motion",
        choices=[("", "It does not dispose of a motion"), *RULED],
        required=False,
        help_text="Choose one only if this is a ruling or an order.",
    )
    title = LineField(
        max_length=500, help_text="Enter the title as it should appear in the docket."
    )
    received_on = DayField(label="Date received")
    on_behalf_of = forms.ModelChoiceField(
        Utility.objects.none(),
        label="Filed for",
        required=False,
        empty_label="Someone else, named below",
    )
    filed_by = LineField(label="Name of the person or organization for whom it is filed")
    utility = forms.ModelChoiceField(
        Utility.objects.none(),
        label="Utility concerned",
        required=False,
        empty_label="None, or several",
        help_text="For a complaint, choose the utility against which it is brought.",
    )
    industry = forms.ChoiceField(
        required=False,
        help_text="Choose one if the case does not concern a single utility, or concerns a "
        "utility that provides "
        "several services.",
    )
    text = ProseField(
        label="Text",
        required=False,
        max_length=20_000,
        help_text="A comment can be typed here. Any other filing also needs at least one file. "
        "The text is public.",
    )

    def __init__(
        self,
        *args: Any,
        commission: Commission,
        docket: Docket | None,
        user: User,
        on_paper: bool,
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        fields: dict[str, Any] = self.fields
        utilities = commission.utilities.all()
        own = utilities if on_paper else utilities.filter(pk__in=utilities_of(user))
        if docket:
            self._offer_entries(docket, user, on_paper=on_paper)
        else:
            self._offer_cases(commission, on_paper=on_paper, for_utility=bool(own))
        fields["utility"].queryset, fields["on_behalf_of"].queryset = utilities, own
        fields["filed_by"].required = not own
        if not on_paper:
            named = (each for each in own if str(each.pk) == self.initial.get("utility"))
            concerned = own.filter(dockets=docket).first() if docket else next(named, None)
            fields["on_behalf_of"].initial = concerned or own.first()
            fields["filed_by"].initial = "" if own else user.name
        unused = {"received_on": not on_paper, "on_behalf_of": not own, "utility": bool(docket)}
        for name in (name for name, drop in unused.items() if drop):
            del fields[name]

    def _offer_entries(self, docket: Docket, user: User, *, on_paper: bool) -> None:
        fields: dict[str, Any] = self.fields
        acting_for = [] if on_paper else participants_for(user, docket)
        kinds = kinds_for(docket, on_paper=on_paper, as_party=bool(acting_for))
        self._offer_kinds(docket.commission, kinds)
        earlier = docket.entries.filter(struck=False).exclude(kind=Entry.Kind.COMMENT)
        fields["responds_to"].queryset = earlier.order_by("-number")
        if acting_for and not acting_for[0].utility:
            self.initial = {"filed_by": acting_for[0].name, **self.initial}
        del fields["case_type"], fields["industry"]
        if not on_paper:
            del fields["outcome"]

    def _offer_cases(self, commission: Commission, *, on_paper: bool, for_utility: bool) -> None:
        fields: dict[str, Any] = self.fields
        types = case_types_for(commission, on_paper=on_paper, for_utility=for_utility)
        other = [("", "None of these")] if on_paper else []
        fields["case_type"].choices = [*((each.key, each.name) for each in types), *other]
        industries = [(each.value, each.label) for each in commission.profile.industries]
        fields["industry"].choices = [("", "The utility's, or none"), *industries]
        self._offer_kinds(commission, kinds_for(None, on_paper=on_paper, commission=commission))
        del fields["responds_to"], fields["outcome"]
        fields["kind"].required = False  # The case type determines the type of its first filing.
        if on_paper:
            fields["kind"].help_text = "Leave this blank to use the case type's usual first filing."
        else:
            fields["kind"].widget = forms.HiddenInput()
            usual = usual_case_type(commission, self.initial.get("kind") or "")
            chosen = self.initial.get("case_type") or (usual and usual.key)
            self.initial = {**self.initial, "kind": "", "case_type": chosen}

    def _offer_kinds(self, commission: Commission, kinds: Iterable[str]) -> None:
        field: Any = self.fields["kind"]
        field.choices = [(key, commission.profile.filing_name(key)) for key in kinds]

    def clean(self) -> dict[str, Any]:
        is_asked = "case_type" in self.fields and self["kind"].is_hidden
        if is_asked and not (self.data.get("case_type") or self.data.get("kind")):
            self.add_error("case_type", "Choose the type of case.")
        return self.cleaned_data

    def details(self) -> Details:
        return Details(**self.cleaned_data)


class DispositionForm(forms.Form):
    entry = EntryField(label="Ruling or order", empty_label=None)
    outcome = forms.ChoiceField(choices=RULED, widget=forms.RadioSelect)

    def __init__(self, *args: Any, motion: Entry, **options: Any) -> None:
        super().__init__(*args, **options)
        later = motion.docket.entries.filter(filed_on__gte=motion.filed_on, struck=False)
        rulings = later.filter(kind__in=RULING_KINDS).order_by("-number")
        self.fields["entry"].queryset = rulings  # type: ignore[attr-defined]
        self.has_rulings = rulings.exists()


class FilesForm(ExaminesFiles):
    published = ("documents",)

    documents = DocumentsField(
        label="Public files",
        help_text=f"Upload PDF, Word, spreadsheet, text or scanned files of up to {MAX_MEGABYTES} "
        "MB each.",
    )


class ConfidentialForm(ExaminesFiles):
    published = ("redacted",)

    sealed = DocumentField(label="Confidential version")
    redacted = DocumentField(
        label="Public version",
        help_text="Upload a copy with the confidential parts removed. A black box drawn over "
        "text leaves the "
        "text in the file.",
    )


class CommentForm(WarnsOfNumbers):
    name = LineField(label="Your name", help_text="Your name is published with your comment.")
    email = forms.EmailField(
        label="Your e-mail address", max_length=254, help_text="Your address is never published."
    )
    text = ProseField(label="Your comment", rows=10, max_length=20_000)


class AcceptanceForm(forms.Form):
    title = LineField(label="Description in the docket", max_length=500)
    caption = LineField(label="Caption of the new docket", max_length=500)
    passages = PassagesField(
        label="Words to redact",
        help_text="Put each passage on a line of its own. It is replaced with “[withheld]” in the "
        "description, the filer's name, the typed text and the names of files. The contents of "
        "files do not change.",
    )
    reason = LineField(
        label="Reason for the redaction",
        max_length=500,
        required=False,
        help_text="The reason is public.",
    )

    def __init__(self, *args: Any, opens_docket: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        if not opens_docket:
            del self.fields["caption"]
