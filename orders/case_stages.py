"""The stages of a contested case, for the timeline on its docket's page."""

from collections.abc import Iterator
from datetime import date

from dockets.hearings.business import Case, is_general_case
from dockets.hearings.lines import COMMENTS, Line
from dockets.hearings.meeting import is_owed
from dockets.hearings.models import Hearing, ScheduleVersion
from dockets.hooks import docket_has
from dockets.models import Docket, Entry
from dockets.timeline import Stage
from orders.kinds.free_form import final_orders
from orders.models import Matter
from orders.rehearing import Rehearings

_COMMENT = "Public comment"
_ROUNDS: dict[str, str] = {
    Entry.Kind.INTERVENTION: "Intervention",
    Entry.Kind.DATA_REQUEST: "Discovery",
    Entry.Kind.BRIEF: "Briefs",
    Entry.Kind.RESPONSE: "Responses",
}


def stages_of(docket: Docket) -> list[Stage]:
    """List a general case's stages from its filing to its decision, and any rehearing.

    A docket with no case type and no schedule, as most imported ones are, has none.
    """
    if not is_general_case(docket):
        return []
    is_scheduled = docket_has(docket, ScheduleVersion)
    if not (docket.case_type or is_scheduled):
        return []
    scheduled = list(_scheduled(docket)) if is_scheduled else []
    decided = list(_decided(docket)) if docket_has(docket, Matter) else []
    if not any(stage.name == "Decision" for stage in decided):
        decided.append(Stage("Decision", docket.status == Docket.Status.DECIDED))
    if docket.status == Docket.Status.DECIDED:
        scheduled = [stage for stage in scheduled if stage.is_done]  # As when a case settles.
    elif not scheduled and not any(stage.is_done for stage in decided):
        has_standard = docket.case_rules and docket.case_rules.schedule and not is_scheduled
        scheduled = [Stage("Scheduling" if has_standard else "Review", False)]
    stages = [Stage("Filed", True, docket.opened_on), *scheduled, *decided]
    if docket.status == Docket.Status.OPEN and all(stage.is_done for stage in decided):
        stages.append(Stage("New decision", False))
    # What is done comes first, since a rehearing sets new dates after the first decision.
    return sorted(stages, key=lambda stage: not stage.is_done)


def _scheduled(docket: Docket) -> Iterator[Stage]:
    """Make a stage of each type of filing and of the main hearing, ending on its last date."""
    case, profile = Case(docket), docket.commission.profile
    last: dict[str, tuple[date, str]] = {}
    waiting = set()
    rows = [(Line.of(each), bool(each.deadline.met_on)) for each in case.milestones]
    evidentiary = [each for each in case.hearings if each.kind == Hearing.Kind.EVIDENTIARY]
    rows += ((Line.of(each), False) for each in evidentiary or case.hearings)
    for line, is_met in sorted(rows, key=lambda row: row[0].on):
        if line.kind == COMMENTS:
            name, preface = _COMMENT, "Until"
        elif line.filing_kind:
            name = _ROUNDS.get(line.filing_kind) or profile.filing_name(line.filing_kind)
            preface = "Due" if is_owed(line.filing_kind) else "Until"
        elif line.is_hearing and line.kind != Hearing.Kind.PREHEARING:
            name, preface = line.name, ""
        else:
            continue
        if name in waiting and preface == "Due":
            preface = "Last round due"
        last[name] = line.on, preface
        if line.on >= case.today and not is_met:
            waiting.add(name)
    for name, (on, preface) in sorted(last.items(), key=lambda item: item[1][0]):
        is_open = name == _COMMENT and name in waiting and docket.status == Docket.Status.OPEN
        yield Stage(name, name not in waiting, on, preface if on >= case.today else "", is_open)


def _decided(docket: Docket) -> Iterator[Stage]:
    proposed = docket.entries.filter(kind=Entry.Kind.PROPOSED_ORDER, struck=False).first()
    if proposed:
        yield Stage("Proposed order", True, proposed.filed_on)
    orders = final_orders(docket)
    for order in orders[:1]:
        yield Stage("Decision", True, order.entry.filed_on)
        for petition in Rehearings(docket).petitions[-1:]:
            if ended := petition.disposition:
                name = f"Rehearing {ended.get_outcome_display().lower()}"
                yield Stage(name, True, ended.entry.filed_on)
            else:
                due = petition.deadline.due if petition.deadline else None
                yield Stage("Ruling on rehearing", False, due, "Due")
    for order in orders[1:][-1:]:
        yield Stage("New decision", True, order.entry.filed_on)
