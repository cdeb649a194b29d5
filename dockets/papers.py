"""What every paper in a docket starts from: its caption, its date and the names of that date."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.template.loader import render_to_string

from accounts.models import Appointment
from dockets.models import Docket


@dataclass(frozen=True)
class Signature:
    name: str
    title: str

    @classmethod
    def of(cls, appointment: Appointment, day: date) -> "Signature":
        return cls(appointment.user.name, appointment.title_on(day))


def paper_context(docket: Docket, day: date) -> dict[str, Any]:
    commission = docket.commission
    return {
        "docket": docket,
        "day": day,
        "profile": commission.profile,
        "names": commission.profile.names_on(day),
        "demonstration": commission.demonstration,
    }


def paper_html(template: str, docket: Docket, day: date, **context: Any) -> str:
    return render_to_string(template, paper_context(docket, day) | context)
