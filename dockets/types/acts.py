"""Adding and changing a commission's case types and filing types."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django.utils.text import slugify

from accounts.commissions import change_profile
from accounts.models import Commission, User
from accounts.profile import Profile, Triggered
from accounts.profile.cases import CaseType
from accounts.profile.editing import Changes
from accounts.profile.faults import Fault
from accounts.profile.filings import LONGEST_KEY, RESERVED, FilingType
from common.refusals import Refused
from dockets.models import Entry, Submission

T = TypeVar("T", CaseType, FilingType)


def save_case_type(
    commission: Commission, settings: Mapping[str, Any], *, key: str = "", by: User
) -> None:
    """Change the case type that has `key`, or add one. Existing dockets do not change."""

    def changes(profile: Profile) -> Changes:
        with _as_refusals():
            saved = CaseType(_key_for(settings["name"], key, profile.case_types), **settings)
            saved.check_against({each.key: each for each in profile.filing_types})
        return {"case_types": _with(profile.own_case_types, saved)}

    summary = f"{'Revised' if key else 'Added'} the case type “{settings['name']}”"
    change_profile(commission, changes, by=by, summary=summary)


def save_filing_type(
    commission: Commission,
    settings: Mapping[str, Any],
    *,
    key: str = "",
    deadlines: Sequence[Mapping[str, Any]] = (),
    by: User,
) -> None:
    """Change the filing type that has `key`, or add one, with the deadlines that it starts."""

    def changes(profile: Profile) -> Changes:
        with _as_refusals():
            saved = FilingType(_key_for(settings["name"], key, profile.filing_types), **settings)
            types = {each.key: each for each in (*profile.filing_types, saved)}
            for case_type in profile.case_types:
                case_type.check_against(types)
        own = [Triggered(saved.key, **each) for each in deadlines]
        wanted: dict[str, Any] = {"filing_types": _with(profile.own_filing_types, saved)}
        if own != [each for each in profile.deadlines if each.after == saved.key]:
            others = [each for each in profile.deadlines if each.after != saved.key]
            wanted["deadlines"] = [*others, *own] or None
        return wanted

    summary = f"{'Revised' if key else 'Added'} the filing type “{settings['name']}”"
    change_profile(commission, changes, by=by, summary=summary)


def types_in_use(profile: Profile, commission: Commission | None) -> Iterator[Fault]:
    """Find the types that a new profile would drop, though the record has them."""
    if not commission:
        return
    advice = "Keep it, and set offered = false."
    filings = commission.submissions.exclude(state=Submission.State.REJECTED)
    for case in commission.profile.own_case_types:
        users = (commission.dockets, filings)
        if not profile.case_type(case.key) and any(
            each.filter(case_type=case.key).exists() for each in users
        ):
            yield Fault(("case_types",), f"The case type “{case.name}” is in use. {advice}")
    entries = Entry.objects.filter(docket__commission=commission)
    for paper in commission.profile.own_filing_types:
        if not profile.filing_type(paper.key) and (
            entries.filter(kind=paper.key).exists() or filings.filter(kind=paper.key).exists()
        ):
            yield Fault(("filing_types",), f"The filing type “{paper.name}” is in use. {advice}")


def _key_for(name: str, key: str, types: Iterable[CaseType | FilingType]) -> str:
    """A type keeps its key when it is renamed. A new one takes its key from its name."""
    others = [each for each in types if each.key != key]
    if any(each.name.casefold() == name.casefold() for each in others):
        raise Refused(f"There is already a type named “{name}”.", field="name")
    if key:
        return key
    stem = slugify(name).replace("-", "_").lstrip("0123456789_") or "type"
    taken = {each.key.replace("_", "") for each in others} | set(RESERVED)
    key, count = stem[:LONGEST_KEY].rstrip("_"), 1
    while key.replace("_", "") in taken:
        count += 1
        key = f"{stem[: LONGEST_KEY - 4].rstrip('_')}_{count}"
    return key


def _with(own: tuple[T, ...], saved: T) -> list[T]:
    return list(({each.key: each for each in own} | {saved.key: saved}).values())


@contextmanager
def _as_refusals() -> Iterator[None]:
    """The profile's tables complain in a clause, as `ValueError`."""
    try:
        yield
    except ValueError as error:
        raise Refused(f"This cannot be saved, because {error}.") from None
