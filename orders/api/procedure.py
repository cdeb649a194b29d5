"""The terms of procedural rulings as the API takes them, in lists instead of a page's rows."""

from typing import Any

from django import forms

from common.api.fields import Rows
from common.web.forms import LineField, ProseField
from dockets.hearings.api import LINES, lines_from
from dockets.hearings.lines import has_schedule, in_order, open_lines
from dockets.models import RULED, Docket
from orders.kinds import procedural
from orders.kinds.base import TermsForm
from orders.kinds.scheduling import Scheduling
from orders.models import Matter


class DecisionForm(forms.Form):
    entry = forms.IntegerField(
        label="The entry number of a motion or a request to intervene",
        min_value=1,
        max_value=2**31 - 1,
    )
    outcome = forms.ChoiceField(choices=RULED)


class _DecidingForm(TermsForm):
    decisions = Rows(DecisionForm, required=False)
    reasons = ProseField(required=False)

    def chosen(self) -> dict[str, Any]:
        decisions = tuple(procedural.Decision(**row) for row in self.cleaned_data["decisions"])
        return super().chosen() | {"decisions": decisions}


class RulingTermsForm(_DecidingForm):
    subject = LineField(label="Another matter to rule on", required=False)
    direction = ProseField(label="Further directions", required=False, max_length=10_000)


class ScheduleTermsForm(_DecidingForm):
    lines = LINES

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        self.docket = docket

    def chosen(self) -> dict[str, Any]:
        return super().chosen() | {
            "lines": in_order(lines_from(self.cleaned_data["lines"])),
            "before": open_lines(self.docket),
            "revises": has_schedule(self.docket),
        }


FORMS: dict[str, type[TermsForm]] = {
    procedural.ProceduralRuling.key: RulingTermsForm,
    Scheduling.key: ScheduleTermsForm,
}
