"""Forms for staff and for the company."""

from typing import Any

from django import forms

from accounts.models import Division, Utility
from audits.progress import Item
from audits.responses import Answer
from common.web.forms import LineField, MonthField, ProseField, VersionedForm, YesNoField


class FindingForm(VersionedForm):
    exception = ProseField(rows=2, max_length=1000, help_text="What is wrong, in one sentence.")
    discussion = ProseField(rows=10)


class ResponseForm(forms.Form):
    """A choice and the company's own words, for each finding."""

    def __init__(self, *args: Any, items: list[Item], **options: Any) -> None:
        super().__init__(*args, **options)
        self.items = {item.sent.pk: item for item in items if item.sent}
        for pk, item in self.items.items():
            earlier = item.response
            self.fields[f"agrees-{pk}"] = YesNoField(
                label=f"Does the company agree with finding {item.number}?",
                yes="It agrees",
                no="It disagrees",
                initial=earlier and ("yes" if earlier.agrees else "no"),
                error_messages={"required": "Choose whether the company agrees."},
            )
            self.fields[f"text-{pk}"] = ProseField(
                label=f"Response to finding {item.number}",
                help_text="Needed if it disagrees. The report prints these words as they are.",
                required=False,
                initial=earlier and earlier.text,
            )

    def sections(self) -> list[tuple[Item, list[forms.BoundField]]]:
        return [
            (item, [self[f"agrees-{pk}"], self[f"text-{pk}"]]) for pk, item in self.items.items()
        ]

    def answers(self) -> dict[int, Answer]:
        data = self.cleaned_data
        return {pk: Answer(data[f"agrees-{pk}"], data[f"text-{pk}"]) for pk in self.items}


class RecommendationsForm(forms.Form):
    billing_month = MonthField(
        label="First billing month of the new factors",
        help_text="Leave time for the panel to vote.",
    )
    monthly_monitoring = forms.BooleanField(
        label="Recommend that the company watch its balances monthly", required=False
    )
    quarterly_reports = forms.BooleanField(
        label="Recommend that it report its balances to staff each quarter", required=False
    )
    further_recommendations = ProseField(required=False)


class DivisionFigureForm(forms.Form):
    division = forms.ModelChoiceField(Division.objects.none(), empty_label=None)

    def __init__(self, *args: Any, utility: Utility, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["division"].queryset = utility.divisions.all()  # type: ignore[attr-defined]


class BalanceForm(DivisionFigureForm):
    month = MonthField(label="Last month of the audited period")
    balance = forms.DecimalField(
        label="Audited balance ($)",
        max_digits=15,
        decimal_places=2,
        help_text="With a minus sign if it was owed to customers.",
    )
    citation = LineField(max_length=300, help_text="The order or report that fixed it.")


class ProjectionForm(DivisionFigureForm):
    volume = forms.DecimalField(
        label="Projected sales for twelve months", min_value=1, max_digits=13, decimal_places=0
    )
    citation = LineField(label="Basis", max_length=300, help_text="The report states this.")
