"""The setup steps that remain before a commission can take a filing through to an order."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from accounts.models import Commission, Role
from accounts.profile.rules import PLACEHOLDERS
from common.wording import counted


@dataclass(frozen=True)
class Need:
    act: str
    url: str
    why: str


def needs_of(commission: Commission) -> Iterator[Need]:
    """List the remaining setup steps, each with a link and a reason."""
    panel, invite = commission.profile.panel, reverse("invite", args=[commission.slug])
    held = Counter(
        commission.appointments.filter(user__is_active=True).values_list("role", flat=True)
    )
    profile = commission.profile
    if {profile.seat, profile.jurisdiction} & {"", *PLACEHOLDERS}:
        why = "Orders and notices show the commission's name, its state and its seat."
        yield Need("Name the commission", reverse("setting", args=[commission.slug, "name"]), why)
    if not held[Role.CLERK]:
        why = "Only a clerk can accept filings, call a conference and issue an order."
        yield Need("Appoint a clerk", f"{invite}?role={Role.CLERK}", why)
    if not held[Role.AUDIT_MANAGER]:
        why = "A manager can do everything that an auditor can, and also approves reports."
        yield Need("Appoint an audit manager", f"{invite}?role={Role.AUDIT_MANAGER}", why)
    if (seats := panel.least_present - held[Role.COMMISSIONER]) > 0:
        more = "more commissioner" if held[Role.COMMISSIONER] else "commissioner"
        why = f"A panel has {panel.size} seats, and a quorum of {panel.least_present}."
        yield Need(f"Appoint {counted(seats, more)}", f"{invite}?role={Role.COMMISSIONER}", why)
    if commission.profile.aca and not (commission.profile.aca.text or commission.definitions.all()):
        why = "No utility can file its ledger until the audit staff define the account."
        yield Need(
            "Define the deferred account", reverse("definition", args=[commission.slug]), why
        )
    if not commission.utilities.exists():
        why = "Each regulated company has its own tariff and its own filers."
        yield Need("Add a utility", reverse("new-utility", args=[commission.slug]), why)
    for utility in commission.utilities.filter(appointments=None):
        why = "The utility cannot file until it has a filer."
        yield Need(f"Invite a filer for {utility.short_name}", utility.url("utility-filers"), why)
