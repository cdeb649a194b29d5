"""The template context shared by every PDF that the site generates for a docket."""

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
    """Build a PDF's context, with the commission's names as they were on `day`."""
    commission = docket.commission
    return {
        "docket": docket,
        "day": day,
        "profile": commission.profile,
        "names": commission.profile.names_on(day),
        "demonstration": commission.demonstration,
    }


def paper_html(template: str, docket: Docket, day: date, **context: Any) -> str:
    """Render a PDF's template to HTML for a docket and a date."""
    return render_to_string(template, paper_context(docket, day) | context)
