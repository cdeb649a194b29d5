"""Who may file which type of document, open which type of case, and respond to which entry."""

from collections.abc import Iterable

from accounts.models import Commission, Industry, User
from accounts.profile.cases import TARIFF
from accounts.profile.filings import USUAL_FILING_TYPES, FilingType
from common.refusals import Refused
from common.wording import with_article
from dockets.cases import case_types_for, usual_case_type
from dockets.models import Docket, Entry, Submission
from dockets.motions import awaiting_ruling, is_filer_of, may_withdraw, require_ruling
from dockets.participants import participants_for

# These are filed on a tariff filing's own pages, which ask for grounds and check the deadline.
_OF_A_TARIFF_FILING = (Entry.Kind.PROTEST, Entry.Kind.REPLY)


def kinds_for(
    docket: Docket | None,
    *,
    on_paper: bool,
    commission: Commission | None = None,
    as_party: bool = True,
) -> tuple[str, ...]:
    """List the keys of the types that may be filed in a docket, or that may open one."""
    commission = docket.commission if docket else commission
    types: Iterable[FilingType] = (
        commission.profile.filing_types if commission else USUAL_FILING_TYPES
    )
    filers = {"anyone": True, "parties": on_paper or as_party, "commission": on_paper}
    keys = [each.key for each in types if each.offered and filers.get(each.filed_by)]
    if docket and not _has_order(docket):
        keys = [key for key in keys if key != Entry.Kind.REHEARING]
    if docket and docket.case_type == TARIFF:
        return tuple(key for key in keys if key not in _OF_A_TARIFF_FILING)
    if docket or on_paper or not commission:
        return tuple(keys)
    cases = case_types_for(commission, on_paper=False, for_utility=True)
    return tuple(key for key in keys if any(case.opens_with == key for case in cases))


def check_case(draft: Submission) -> None:
    """Refuse a case that the filer may not open. Its type and its first filing imply each other."""
    commission = draft.commission
    if draft.docket:
        if draft.case_type or draft.industry:
            raise Refused("A filing in an existing docket has no case type or industry of its own.")
        return
    if not draft.case_type and (usual := usual_case_type(commission, draft.kind)):
        draft.case_type = usual.key
        if draft.utility and len(draft.utility.industries) > 1:
            draft.industry = draft.industry or draft.utility.industry
    _check_industry(draft)
    opening = kinds_for(None, on_paper=False, commission=commission)
    if draft.kind and not draft.case_type and (draft.on_paper or draft.kind not in opening):
        return  # The clerk may open a docket with any paper, and `check_kind` judges the rest.
    if not (rules := draft.case_rules):
        raise Refused("Choose the type of case that this filing opens.", field="case_type")
    name = rules.name.lower()
    if rules not in case_types_for(
        commission, on_paper=draft.on_paper, for_utility=bool(draft.on_behalf_of)
    ):
        opener = {"utility": "a utility", "commission": f"the {commission.names.short}"}
        if rules.offered and rules.opened_by in opener:
            words = f"Only {opener[rules.opened_by]} can open a case of the type “{rules.name}”."
        else:
            words = f"A case of the type “{rules.name}” cannot be opened with this form."
        raise Refused(words, field="case_type")
    draft.kind = draft.kind or rules.opens_with
    if draft.kind != rules.opens_with and not draft.on_paper:
        first = with_article(commission.profile.filing_name(rules.opens_with).lower())
        raise Refused(f"A case of the type “{rules.name}” opens with {first}.", field="kind")
    if rules.respondent and draft.utility in (None, draft.on_behalf_of):
        raise Refused(f"Choose the utility against which the {name} is brought.", field="utility")
    if rules.opened_by == "utility":
        is_anothers = draft.on_behalf_of and draft.utility != draft.on_behalf_of
        if is_anothers or not draft.utility:
            raise Refused("Choose the utility that is opening this case.", field="utility")


def check_kind(draft: Submission, by: User) -> None:
    """Refuse a type of filing that this filer may not make, or that this docket does not accept."""
    docket, commission, on_paper = draft.docket, draft.commission, draft.on_paper
    rules = commission.profile.filing_type(draft.kind)
    if rules and rules.filed_by == "commission" and not on_paper:
        words = f"Only the {commission.names.short} can enter {with_article(rules.name.lower())}."
        raise Refused(f"That type of document cannot be filed here. {words}", field="kind")
    if draft.kind == Entry.Kind.REHEARING and docket and not _has_order(docket):
        raise Refused(
            "No order has issued in this docket, so there is nothing to rehear. To ask that a "
            "ruling be reconsidered, file a motion.",
            field="kind",
        )
    if not rules or draft.kind not in kinds_for(docket, on_paper=on_paper, commission=commission):
        raise Refused("That type of document cannot be filed here.", field="kind")
    if rules.filed_by == "parties" and docket and not (on_paper or participants_for(by, docket)):
        raise Refused(
            f"Only a party can file {with_article(rules.name.lower())}. File a request to "
            "intervene, or ask the party to add you as its representative.",
            field="kind",
        )


def check_response(draft: Submission, by: User) -> None:
    """Refuse a response to an ineligible entry, and the withdrawal of another party's filing."""
    earlier = draft.responds_to
    if earlier and earlier.docket_id != draft.docket_id:
        raise Refused("Choose an entry in this docket.", field="responds_to")
    if earlier and earlier.struck:
        raise Refused(f"Entry {earlier.number} has been stricken.", field="responds_to")
    if earlier and draft.on_paper and (day := draft.counts_as_filed_on) and day < earlier.filed_on:
        words = f"Entry {earlier.number} was filed after this document was received."
        raise Refused(words, field="responds_to")
    if draft.kind == Entry.Kind.WITHDRAWAL:
        if not earlier:
            raise Refused("Choose the entry that is being withdrawn.", field="responds_to")
        # Anyone can type a party's name, so the name alone does not show who may withdraw.
        is_entitled = draft.on_paper or may_withdraw(by, earlier)
        if not (is_entitled and is_filer_of(earlier, draft.filed_by)):
            words = f"Only {earlier.filed_by} can withdraw entry {earlier.number}."
            raise Refused(words, field="responds_to")
    if draft.outcome:
        require_ruling(draft.kind, draft.outcome)
        if not (earlier and awaiting_ruling(earlier.docket).filter(pk=earlier.pk).exists()):
            raise Refused("Choose a motion that is awaiting a ruling.", field="responds_to")


def _has_order(docket: Docket) -> bool:
    """Say whether there is a decision to rehear. An imported docket may lack its order's entry."""
    orders = docket.entries.filter(kind=Entry.Kind.ORDER, struck=False)
    return docket.status == Docket.Status.DECIDED or orders.exists()


def _check_industry(draft: Submission) -> None:
    industry, utility = draft.industry, draft.utility
    if not industry:
        if utility and len(utility.industries) > 1:
            words = f"{utility.short_name} provides several services. Choose the one at issue."
            raise Refused(words, field="industry")
        return
    if industry not in Industry.values or not (
        utility or industry in draft.commission.profile.industries
    ):
        raise Refused("Choose an industry that the commission regulates.", field="industry")
    if utility and not utility.provides(industry):
        raise Refused(
            f"{utility.short_name} does not provide {industry} service.", field="industry"
        )
