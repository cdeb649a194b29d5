"""Adding a utility, and maintaining its company profile and divisions."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from typing import Any

from django.db import transaction
from django.utils.text import slugify

from accounts.definitions import definitions_of, find_definition, industry_of
from accounts.history import record
from accounts.models import Commission, Division, Industry, Role, User, Utility
from accounts.profile.cases import AUDIT
from accounts.roles import STAFF, require, require_filer
from common.refusals import Refused
from common.wording import with_article
from ratemaking.aca.tables.divisions import ALL_CUSTOMERS

# The fields that a utility's own filers may edit. Only an administrator edits its names.
BACKGROUND = (
    "address",
    "parent",
    "parent_address",
    "certified_on",
    "certificate_docket",
    "customers",
    "territory",
    "suppliers",
    "transporters",
)
NAMES = ("name", "short_name", "former_names")
INDUSTRIES = ("industry", "other_industries")


@transaction.atomic
def create_utility(
    commission: Commission,
    *,
    name: str,
    short_name: str,
    divisions: Iterable[str],
    by: User,
    industry: str = "",
    other_industries: Iterable[str] = (),
) -> Utility:
    """Add a utility. Unless its industry is named, it is the commission's usual one."""
    require(by, commission, Role.ADMINISTRATOR)
    industries = _industries(
        commission.profile.industries,
        industry or _usual_industry(commission),
        other_industries,
    )
    slug = slugify(short_name)[:50]
    if not slug:
        raise Refused("The short name must include a letter or a digit.", field="short_name")
    if not commission.utilities.filter(slug=slug).exists():
        _require_unused_name(commission, name)
    utility, new = commission.utilities.get_or_create(
        slug=slug, defaults={"name": name, "short_name": short_name, **industries}
    )
    if not new:
        raise Refused(f"{utility} already has that short name.", field="short_name")
    record(commission, by, "utility.created", f"Added {utility}")
    for division in list(divisions) or [ALL_CUSTOMERS]:
        add_division(utility, division, by=by)
    return utility


@transaction.atomic
def add_division(utility: Utility, name: str, *, by: User) -> Division:
    """Add a division, which has its own rates and deferred account, to a utility."""
    require(by, utility.commission, Role.ADMINISTRATOR)
    if len(name) > 100:
        raise Refused(f"“{name[:30]}…” is too long for a division's name.", field="divisions")
    if _letters(name) in map(_letters, utility.division_names):
        raise Refused(f"{utility.short_name} already has a division “{name}”.", field="divisions")
    record(utility.commission, by, "division.added", f"Added the division {name} to {utility}")
    return utility.divisions.create(name=name)


@transaction.atomic
def revise_utility(utility: Utility, details: Mapping[str, Any], *, by: User) -> None:
    """Update a company profile. Only an administrator can change names or industries."""
    require_filer(by, utility, *STAFF)
    if not details.keys() <= set(BACKGROUND):
        require(by, utility.commission, Role.ADMINISTRATOR)
    if _letters(details.get("name", utility.name)) != _letters(utility.name):
        _require_unused_name(utility.commission, details["name"])
    if "industry" in details:
        details = {**details, **_changed_industries(utility, details)}
    for name, value in details.items():
        setattr(utility, name, value)
    known = (*NAMES, *INDUSTRIES, *BACKGROUND)
    utility.save(update_fields=[name for name in known if name in details])
    summary = f"Revised the profile of {utility}"
    record(utility.commission, by, "utility.revised", summary, **details)


@transaction.atomic
def name_other_states(division: Division, states: str, *, by: User) -> None:
    """Record the other states that a division's system serves, and that share its cost."""
    utility = division.utility
    require_filer(by, utility, *STAFF)
    if states != division.other_states:
        division.other_states = states
        division.save(update_fields=["other_states"])
        summary = f"Revised the states that the {division} system of {utility} serves"
        record(utility.commission, by, "division.revised", summary, other_states=states)


def _require_unused_name(commission: Commission, name: str) -> None:
    """Refuse a second record for one company, which would split its dockets between the two."""
    for other in commission.utilities.all():
        if _letters(other.name) == _letters(name):
            raise Refused(f"The utility “{other}” has already been added.", field="name")


def _usual_industry(commission: Commission) -> Industry:
    regulated, definition = commission.profile.industries, find_definition(commission)
    audited = industry_of(definition, commission) if definition else Industry.GAS
    return audited if audited in regulated else regulated[0]


def _changed_industries(utility: Utility, details: Mapping[str, Any]) -> dict[str, str]:
    """Validate new industries. An audited account must stay under its governing definition."""
    allowed = (*utility.commission.profile.industries, *utility.industries)
    industries = _industries(allowed, details["industry"], details.get("other_industries", ()))
    changed = copy(utility)
    changed.industry, changed.other_industries = industries.values()
    lost = [each for each in definitions_of(utility) if each not in definitions_of(changed)]
    if lost and utility.dockets.filter(case_type=AUDIT).exists():
        industry = industry_of(lost[0], utility.commission)
        raise Refused(
            f"{utility.short_name} has filed {with_article(lost[0].words.cost)} account for audit, "
            f"so it must keep {industry} among its industries.",
            field="industry",
        )
    return industries


def _industries(
    allowed: Sequence[Industry], principal: str, others: Iterable[str]
) -> dict[str, str]:
    others = [each for each in dict.fromkeys(others) if each != principal]
    for each in (principal, *others):
        if each not in allowed:
            raise Refused(
                f"The commission's profile does not list “{each}” among the industries that it "
                "regulates.",
                field="industry",
            )
    return {"industry": principal, "other_industries": " ".join(others)}


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
