"""What every paper in a docket starts from: its caption, its date and the names of that date."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.template.loader import render_to_string

from accounts.models import Appointment
from dockets.models import Docket

_SPACE_BEFORE_END = re.compile(r"(?<=[^ \n>])[ \n]+(?=<br>|</(?:p|li|td|th|dd|h\d)>)")
_SPACE_BEFORE_STRESS = re.compile(r"(?<=[^ \n>])([ \n]+)(<(?:strong|em|b|i)>)")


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
    return without_trailing_spaces(render_to_string(template, paper_context(docket, day) | context))


def without_trailing_spaces(html: str) -> str:
    """WeasyPrint breaks after the first word when a line's text fits and its last space doesn't."""
    return _SPACE_BEFORE_STRESS.sub(r"\2\1", _SPACE_BEFORE_END.sub("", html))
