"""A figure's source cell among its neighbors, an audit's plots, and its timeline."""

import re
from dataclasses import replace
from decimal import Decimal

from audits.excerpts import excerpts_of
from common.months import add_months
from dockets.sealing import seal
from ratemaking.aca.tables.ledger import examine_ledgers
from ratemaking.steps import Step, Unit
from tests.dockets.stages import stages_on
from tests.spreadsheets.samples import DIVISIONS, ROOT
from tests.world import read, visitor

LEDGERS = ROOT / "tests" / "cases" / "accountants" / "same"


def marked(excerpts):
    return [text for each in excerpts for line in each.lines for text, own in line.cells if own]


def test_a_cell_is_marked_only_if_it_holds_the_figure():
    path = LEDGERS / "across-quarter-subtotals.xlsx"
    examined = examine_ledgers([(path.read_bytes(), path.name)], DIVISIONS)
    cost = examined.require_ledger().accounts[0].months[4].gas_cost
    step = Step("cost", "Gas cost", cost.value, Unit.MONEY, source=cost.source)

    (excerpt,) = excerpts_of([step], examined.sheets)
    assert marked([excerpt]) == [f"{cost.value:,}"]
    assert len(excerpt.lines) == 5
    assert excerpts_of([replace(step, value=cost.value + Decimal(1))], examined.sheets) == []
    elsewhere = replace(step, source=replace(cost.source, file="invoices.xlsx"))
    assert excerpts_of([elsewhere], examined.sheets) == []


def test_an_audit_shows_its_stage_its_plots_and_its_source_cells(world, blank_papers):
    case, today = world.case("answered"), world.commission.today()
    docket = case.audit.docket
    assert stages_on(docket) == (["Account filed"], "Staff audit", ["Review and vote", "Order"])
    case.report(today, add_months(today, 2))
    assert stages_on(docket) == (["Account filed", "Staff audit"], "Review and vote", ["Order"])
    case.set_down(today, today)
    case.adopt(today)
    case.order(today)
    assert stages_on(docket)[1:] == (None, [])

    run, public = case.audit.latest_run(), visitor()
    plots = re.findall(r'class="plot"[^>]* src="([^"]+)"', public.get(run.figures_url).text)
    difference, cost = (public.get(each).text for each in plots[:2])
    assert "Audited balance less filed balance" in difference
    assert "Gas cost" in cost and "Recovered" in cost

    march, april = (
        run.result.figure("jellico", each, "filed", "gas_cost") for each in run.result.months[2:4]
    )
    address = f"{run.figures_url}{march.key}/"
    assert f"{march.value} (source cell)" in read(None, address)
    assert str(april.value) in read(None, address)

    seal(run.filing.document, reason="Trade secret.", by=world.clerk)
    assert public.get(address).status_code == 404
    assert f"{march.value} (source cell)" in read(world.auditor, address)
