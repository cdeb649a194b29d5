"""Template filters for figures, local times and definitions, built into every template."""

from datetime import datetime
from decimal import Decimal
from typing import Protocol

from django import template

from accounts.definitions import find_definition
from accounts.models import Commission, Utility
from common.clock import written_instant
from ratemaking.aca.definitions import Definition
from ratemaking.notation import owed_to, shown, written
from ratemaking.steps import Step, Unit

register = template.Library()
register.filter("shown", shown)
register.filter("owed_to", owed_to)
register.filter("uses_prime_rates")


class Addressed(Protocol):
    def url(self, name: str, *args: object) -> str: ...


@register.filter
def instant(value: datetime, commission: Commission) -> str:
    """Format a date and time in the commission's time zone."""
    return written_instant(value, commission.profile.days.time_zone)


@register.filter(name="written")
def written_as(value: Decimal, unit: str = Unit.MONEY) -> str:
    return written(value, Unit(unit))


@register.filter
def unsigned(step: Step) -> str:
    """Format a figure without its sign, for a sentence that states its direction in words."""
    return written(abs(step.value), step.unit, places=step.places)


@register.filter
def page(subject: Addressed, name: str) -> str:
    """Return the URL of one of a docket's or a utility's pages: `{{ docket|page:"audit" }}`."""
    return subject.url(name)


@register.simple_tag
def definition_of(utility: Utility) -> Definition | None:
    """Return today's definition of the utility's deferred account, if there is one."""
    return find_definition(utility.commission, utility)
