"""The effects of an order on an audit report on the account, the tariff and the docket."""

from datetime import date

from accounts.models import User
from audits.balances import fix_balances
from audits.summaries import DivisionSummary
from audits.time_limit import TimeLimit
from common.months import month_name
from common.wording import listed, long_date
from filings.aca.quarterly import start_quarterly_reports
from orders import ordered_tariffs
from orders.directives import lift_directive
from orders.kinds.audit_basis import OnReport
from orders.kinds.audit_text import QUARTERLY
from orders.models import Directive, Order, Reference
from orders.ordered_tariffs import OrderedRate
from tariffs.components import every_factor_component, factor_components


def order_factors(kind: OnReport, day: date) -> None:
    """Order the tariff that puts the factors into effect.

    It may be filed any time after the vote.
    """
    rates = [_ordered(each, kind) for each in kind.summary.divisions]
    subject = f"{kind.nouns.factor} factors from {month_name(kind.billing_month)}"
    ordered_tariffs.order_tariff(
        kind.matter, rates, effective_on=kind.billing_month, subject=subject, day=day
    )


def give_effect(kind: OnReport, order: Order, by: User) -> None:
    """Fix the audited balances, and replace earlier orders' continuing obligations."""
    docket = kind.docket
    citation = f"Order of {long_date(order.entry.filed_on)} in docket {docket.number}"
    for earlier, _ in kind.earlier_orders():
        ordered_tariffs.lift_overtaken(earlier, order, by=by)
    fix_balances(kind.report, citation=citation, by=by, run=kind.run)
    if order.directives.filter(effect=QUARTERLY).exists():
        utility = kind.report.audit.filing.upload.utility
        start_quarterly_reports(utility, citation=citation, docket=docket, by=by)
    # Each year's order repeats the continuing obligations, and so replaces the last order's.
    repeated = Directive.objects.outstanding().filter(
        order__entry__docket__utility=docket.utility,
        effect__in=order.directives.filter(deadline=None).exclude(effect="").values("effect"),
        deadline=None,
    )
    for directive in repeated.exclude(order=order):
        lift_directive(directive, order, by=by)


def standing(kind: OnReport, progress: str, adopted_on: date | None, order: Order | None) -> str:
    """Write the docket's summary. A smaller refund is a higher bill, so the change comes first."""
    profile = kind.commission.profile
    if adopted_on:
        short = profile.names_on(adopted_on).short
        step = f"The {short} adopted staff's audit on {long_date(adopted_on)}{kind.exception}."
    else:
        step = f"Staff filed its audit report on {long_date(kind.report.filed_on)}."
    history = [TimeLimit(kind.report.audit).sentence, step, progress]
    later, is_wholly = _supersession(kind, order) if order else ("", False)
    if is_wholly:
        return " ".join(filter(None, (later, *history)))

    effect = kind.summary.effect_on_bills(profile.volume_unit)
    start = f"starting with the bills for {month_name(kind.billing_month)}"
    if change := kind.effect_on_bills:
        cause = "Under the decision" if adopted_on else "If staff's recommendation is adopted"
        lead = f"{cause}, {change}, {start}."
        replacing = "The decision replaces" if adopted_on else "Staff recommends replacing"
        result = f"{replacing} the previous factor with {effect}."
    else:
        lead = ""
        result = f"{'The result is' if adopted_on else 'Staff recommends'} {effect}, {start}."
    return " ".join(filter(None, (later, lead, *history, result)))


def _supersession(kind: OnReport, order: Order) -> tuple[str, bool]:
    """Describe the later orders that supersede this one, and say whether they do so in full."""
    left, said = {each.name for each in kind.run.result.divisions}, []
    every = set(left)
    for each in order.sequels.filter(relation=Reference.Relation.SUPERSEDES):
        later, report = each.order, each.order.matter.report
        assert report
        shared = every & {account.name for account in report.run.result.divisions}
        whose = f" for {listed(sorted(shared))}" * (shared != every)
        left -= shared
        said.append(
            f"{later}, issued on {long_date(later.entry.filed_on)} in docket "
            f"{later.entry.docket.number}, supersedes this docket's decision{whose}. See that "
            "docket for the balance and for the effect on bills."
        )
    return " ".join(said), not left


def _ordered(each: DivisionSummary, kind: OnReport) -> OrderedRate:
    """Return a division's ordered factor, which replaces any under an earlier definition."""
    definition, name = kind.definition, each.division.account
    components, account = factor_components(definition), definition.account(name)
    kept = [components[a.name] for a in definition.accounts] or [components[""]]
    payers = (name,) if each.division.is_class else account.classes if account else ()
    earlier = {*every_factor_component(kind.report.audit.filing.upload.utility), components[""]}
    return OrderedRate(
        components["" if each.division.is_class else name],
        each.factor.value,
        f"{kind.run.figures_url}{each.factor.key}/",
        each.division.name,
        unit=kind.unit,
        payers=payers,
        shares_component=each.division.is_class,
        replaces=tuple(sorted(c for c in earlier if c.casefold() not in map(str.casefold, kept))),
        places=each.factor.places,
    )
