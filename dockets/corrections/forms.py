"""The forms on which the clerk corrects a filing, an entry or a caption."""

from typing import Any

from django import forms

from accounts.models import Commission
from common.web.forms import LineField
from dockets.filing.eligibility import kinds_for
from dockets.forms import CorrectionForm, ReasonForm, docket_numbered
from dockets.models import Docket, Entry


def sharing_field() -> forms.BooleanField:
    return forms.BooleanField(
        label="Allow the people who gain access through this change to read the sealed documents",
        required=False,
    )


def kind_choices(commission: Commission, docket: Docket | None, kind: str) -> list[tuple[str, str]]:
    """List the types that the clerk may choose, with the present one, by name."""
    keys = {kind, *kinds_for(docket, on_paper=True, commission=commission)}
    return sorted(((k, commission.profile.filing_name(k)) for k in keys), key=lambda each: each[1])


class DetailsCorrectionForm(CorrectionForm):
    kind = forms.ChoiceField(label="Type", required=False)
    filed_by = LineField(label="Filed by", required=False)
    share_sealed = sharing_field()
    field_order = ["title", "kind", "filed_by", "share_sealed", "reason"]

    def __init__(self, *args: Any, entry: Entry, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: dict[str, Any] = self.fields
        fields["kind"].choices = kind_choices(entry.docket.commission, entry.docket, entry.kind)
        self.initial = {name: getattr(entry, name) for name in ("title", "kind", "filed_by")}
        if not entry.documents.filter(sealed=True).exists():
            fields["share_sealed"].widget = forms.HiddenInput()


class MoveForm(ReasonForm):
    docket = LineField(label="Correct docket number", max_length=40)
    share_sealed = sharing_field()
    field_order = ["docket", "share_sealed", "reason"]

    def __init__(self, *args: Any, entry: Entry, **options: Any) -> None:
        super().__init__(*args, **options)
        self._commission = entry.docket.commission
        if not entry.documents.filter(sealed=True).exists():
            self.fields["share_sealed"].widget = forms.HiddenInput()

    def clean_docket(self) -> Docket:
        return docket_numbered(self._commission, self.cleaned_data["docket"])


class CaptionForm(ReasonForm):
    caption = LineField(label="Caption", max_length=500)
    field_order = ["caption", "reason"]
