"""The form on the clerk's review screen."""

from typing import Any

from django import forms

from common.web.forms import LineField
from dockets.cases import case_types_for
from dockets.corrections.forms import kind_choices, sharing_field
from dockets.filing.forms import AcceptanceForm
from dockets.forms import docket_numbered
from dockets.models import Docket, Submission


class ReviewForm(AcceptanceForm):
    """The clerk's corrections to a filing. A field left blank keeps the submitted value."""

    docket = LineField(label="Docket number", max_length=40, required=False)
    kind = forms.ChoiceField(label="Type", required=False)
    filed_by = LineField(label="Filed by", required=False)
    new_docket = forms.BooleanField(label="Open a new docket with this filing", required=False)
    case_type = forms.ChoiceField(label="Case type of the new docket", required=False)
    share_sealed = sharing_field()

    def __init__(self, *args: Any, submission: Submission, **options: Any) -> None:
        super().__init__(*args, opens_docket=True, **options)
        self._submission, commission = submission, submission.commission
        fields: dict[str, Any] = self.fields
        fields["kind"].choices = kind_choices(commission, None, submission.kind)
        cases = case_types_for(commission, on_paper=True, for_utility=True)
        if submission.case_rules and submission.case_rules not in cases:
            cases.append(submission.case_rules)
        fields["case_type"].choices = [("", "Not chosen"), *((c.key, c.name) for c in cases)]
        fields["caption"].required = False
        fields["caption"].help_text = "Leave this blank to use the description."
        self.initial = {
            "docket": submission.docket.number if submission.docket else "",
            **{n: getattr(submission, n) for n in ("title", "kind", "filed_by", "case_type")},
        }
        if not submission.docket:
            fields["docket"].help_text = "Leave this blank to open a new docket, as requested."
        if numbers := submission.personal_numbers:
            self.initial["passages"] = "\n".join(numbers)
            self.initial["reason"] = "Personal identifying information."

    def clean_docket(self) -> Docket | None:
        number = self.cleaned_data["docket"]
        return docket_numbered(self._submission.commission, number) if number else None

    def clean(self) -> dict[str, Any]:
        """Keep either the existing docket or the new docket's details, since the page has both."""
        data, sent = self.cleaned_data, self._submission
        if data.get("new_docket") and data.get("docket") == sent.docket:
            data["docket"] = None
        if data.get("docket") and data.get("case_type") == sent.case_type:
            data["case_type"] = ""
        if data.get("caption") and sent.docket and not data.get("new_docket"):
            self.add_error("caption", "Enter a caption only if you are opening a new docket.")
        return data
