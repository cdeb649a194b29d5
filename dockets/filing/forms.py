"""Forms for those who file, and for the clerk who reviews."""

from typing import Any

from django import forms

from accounts.models import Commission, User, Utility
from accounts.roles import utilities_of
from common.web.forms import DayField, LineField, ProseField
from dockets.examination.forms import ExaminesFiles
from dockets.filing.drafts import Details, kinds_for
from dockets.filing.typed_numbers import WarnsOfNumbers
from dockets.intake import MAX_MEGABYTES, DocumentField, DocumentsField
from dockets.models import Docket
from dockets.withholding.forms import PassagesField


class DetailsForm(forms.Form):
    kind = forms.ChoiceField(
        label="What are you filing?",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose the kind of filing."},
    )
    title = LineField(max_length=500, help_text="As the docket should list it.")
    received_on = DayField(label="Day on which it reached the office")
    on_behalf_of = forms.ModelChoiceField(
        Utility.objects.none(),
        label="Filed for",
        required=False,
        empty_label="Someone else, named below",
    )
    filed_by = LineField(label="Name of the person or organization for whom it is filed")
    utility = forms.ModelChoiceField(
        Utility.objects.none(),
        label="Utility that it concerns",
        required=False,
        empty_label="None, or several",
    )
    text = ProseField(
        label="Text",
        required=False,
        max_length=20_000,
        help_text="A short paper can be typed here in place of a file. The text is public.",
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
        fields["kind"].choices = [
            (key, commission.profile.filing_name(key))
            for key in kinds_for(docket, on_paper=on_paper, commission=commission)
        ]
        fields["utility"].queryset, fields["on_behalf_of"].queryset = utilities, own
        fields["filed_by"].required = not own
        if not on_paper:
            concerned = own.filter(dockets=docket).first() if docket else None
            fields["on_behalf_of"].initial = concerned or own.first()
            fields["filed_by"].initial = "" if own else user.name
        unused = {"received_on": not on_paper, "on_behalf_of": not own, "utility": bool(docket)}
        for name in (name for name, drop in unused.items() if drop):
            del fields[name]

    def details(self) -> Details:
        return Details(**self.cleaned_data)


class FilesForm(ExaminesFiles):
    published = ("documents",)

    documents = DocumentsField(
        label="Public files",
        help_text=f"PDF, Word, spreadsheets, text or scans. Each up to {MAX_MEGABYTES} MB.",
    )


class ConfidentialForm(ExaminesFiles):
    published = ("redacted",)

    sealed = DocumentField(label="Confidential version")
    redacted = DocumentField(
        label="Public version",
        help_text="With the confidential parts removed. A black box drawn over text leaves the "
        "text in the file.",
    )


class CommentForm(WarnsOfNumbers):
    name = LineField(label="Your name", help_text="It is shown with your comment.")
    email = forms.EmailField(
        label="Your e-mail address", max_length=254, help_text="It is never shown."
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
        label="Reason for the redaction", max_length=500, required=False, help_text="It is public."
    )

    def __init__(self, *args: Any, opens_docket: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        if not opens_docket:
            del self.fields["caption"]
