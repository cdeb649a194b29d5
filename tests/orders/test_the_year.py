"""What follows from adopting an audit."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from audits.balances import opening_balances
from audits.summaries import Summary
from common.refusals import Refused
from common.web.uploads import Upload
from demo.ledgers import Books, ledger_csv
from demo.tennessee.case import Case
from filings.aca.quarterly import duty_of
from filings.advice.deciding import approve_letter, reject_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import put_rates
from orders.issuing import issue_order
from ratemaking.aca.results import Kind
from tariffs.dated_rates import rates_on
from tariffs.interest.rates import import_prime_rates
from tariffs.pricing import NewRate
from tariffs.sources import keep_source
from tests.orders.acts import adopt, form_data, reword
from tests.world import case_file, pdf_text, post, read, text_of, visitor


def drafted_tariff(world):
    return world.utility.letters.get(state="draft")


def aca_rates(letter):
    sheets = letter.amendment.revisions.all()
    return {rate.division.name: rate.value for sheet in sheets for rate in sheet.rates}


def test_a_factor_goes_round_the_year_and_is_never_typed(world):
    stage, utility, january = world.stage, world.utility, date(2019, 1, 1)
    world.load_rates()
    case = Case.file(stage, utility, world.filer, case_file("ledger"), date(2018, 7, 2))
    case.send(date(2018, 11, 1))
    case.answer(date(2018, 11, 2))
    case.report(date(2018, 11, 5), billing_month=january)
    case.set_down(date(2018, 11, 6), date(2018, 11, 19))
    case.adopt(date(2018, 11, 19))
    case.order(date(2018, 11, 20))
    order = case.matter.order
    directive = order.directives.get(effect="compliance tariff")
    assert directive.deadline.due == date(2018, 12, 20)
    assert duty_of(utility).first_quarter == date(2018, 10, 1)
    notice = pdf_text(order.entry.documents.get(title="Customer notice"))
    assert "there was a refund of $0.1352, so a bill for 100 CCF will be $12.54 higher" in notice

    reports = order.directives.get(effect="quarterly reports").get_absolute_url()
    assert "Report a quarter's balances" in read(world.filer, reports)

    with stage.on(date(2018, 12, 19)):  # Less than the usual notice.
        assert "Review and file the tariff" in read(world.filer, directive.get_absolute_url())
        letter = file_letter(drafted_tariff(world), by=world.filer)
        assert "Complied with" in read(None, directive.get_absolute_url())
    with stage.on(date(2018, 12, 21)):
        approve_letter(letter, by=world.auditor)
    factors = {each.name: each.factor for each in Summary(case.matter.report.run.result).divisions}
    billed = {(rate.division.name, rate.component): rate for rate in rates_on(utility, january)}
    for name, factor in factors.items():
        assert billed[name, "ACA"].value == factor.value
        assert factor.label in read(None, billed[name, "ACA"].source.get_absolute_url())

    # The next ledger bills the new factor in one division, and forgets to in the other.
    stale = {
        r.division.name: r for r in rates_on(utility, date(2018, 12, 1)) if r.component == "ACA"
    }
    books = Books("", Decimal(0), 50_000, Decimal("0.5"), Decimal(0), Decimal(0), Decimal(5))
    accounts = [
        replace(books, division=name, pga_rate=billed[name, "PGA"].value, aca_rate=aca.value)
        for name, aca in (
            ("Jellico", factors["Jellico"]),
            ("Byrdstown/Fentress", stale["Byrdstown/Fentress"]),
        )
    ]
    months = "".join(f"{year}-{month:02},5\n" for year in (2018, 2019) for month in range(1, 13))
    prime = Upload("prime.csv", f"Month,Prime rate\n{months}".encode())
    import_prime_rates(world.commission, prime, citation="Constructed", by=world.auditor)
    ledger = Upload("2019.csv", ledger_csv(january, *accounts))
    result = (
        Case.file(stage, utility, world.filer, ledger, date(2020, 3, 2)).audit.latest_run().result
    )
    right, wrong = result.divisions
    assert not right.finding(Kind.BILLING)
    assert len(wrong.finding(Kind.BILLING).months) == 12
    tested_against = result.figure(wrong.key, january, "tariff.aca_rate")
    assert tested_against.value == factors[wrong.name].value
    assert case.matter.docket.number in tested_against.source.citation


def test_the_tariff_may_be_filed_from_the_vote_on_and_must_follow_it(world):
    matter = world.case("adopted").matter
    letter, jellico = drafted_tariff(world), world.utility.divisions.get(name="Jellico")
    source = keep_source(world.commission, "Typed", world.filer)
    put_rates(letter, [NewRate("ACA", Decimal("0.0098"), jellico)], source=source, by=world.filer)
    with pytest.raises(Refused, match=r"Jellico as \$0.0098 per CCF, not \(\$0.0098\) per CCF"):
        file_letter(letter, by=world.filer)

    # The draft goes back to the panel, which takes the quarterly reports out of it.
    reword(world, matter, paragraphs=matter.draft.words.paragraphs[:-1])
    assert not world.utility.letters.exists()
    adopt(world, matter)
    letter = file_letter(drafted_tariff(world), by=world.filer)
    directive = issue_order(matter, by=world.clerk).directives.get(number=2)
    assert directive.last_step.entry == letter.entry
    assert "Comply with" not in read(world.filer, "/work/")
    assert duty_of(world.utility) is None

    reject_letter(letter, reason="Its text is wrong.", by=world.auditor)
    assert "Comply with paragraph 2" in read(world.filer, "/work/")
    assert "shall file a tariff" in read(None, "/tn/decisions/directives/")
    assert aca_rates(drafted_tariff(world))["Jellico"] == Decimal("-0.0098")


def test_an_order_that_rejects_a_finding_has_figures_computed_without_it(world):
    matter = world.case("reported", year=2015).matter
    reported = Summary(matter.report.run.result).divisions[1]
    paragraphs = matter.draft.words.paragraphs
    reword(world, matter, paragraphs=(*paragraphs[:2], replace(paragraphs[2], text="Reworded.")))
    url = matter.url("order-terms")
    terms = form_data(visitor(world.auditor).get(url)) | {"rejected": [1]}
    assert "State why" in text_of(post(world.auditor, url, terms))
    post(world.auditor, url, terms | {"reasons": "The allocation was agreed."})
    assert "does not adopt Finding 1" in read(world.commissioners[0], matter.get_absolute_url())
    assert "$0.0654" in read(None, matter.docket.get_absolute_url())
    changes = read(world.commissioners[0], matter.url("draft-versions"))
    assert "Removed: ($0.0654) Added: ($0.0" in changes
    assert "{" not in changes

    adopt(world, matter)
    order = issue_order(matter, by=world.clerk)
    text = pdf_text(order.entry.pdf).split("EXHIBIT 1")[0].replace("/ ", "/")
    assert "to adopt the report, except for Finding 1" in text
    assert "for Byrdstown/Fentress in January 2015" in text
    assert "would have increased the combined over-collection by $2,681.56" in text
    assert "As recomputed, the audit has no effect on the combined balance" in text
    assert [each.text for each in order.directives.all()][2:] == ["Reworded."]
    opening = opening_balances(world.utility, date(2016, 1, 1))[reported.name]
    assert opening.value == reported.ending.filed.value != reported.ending.audited.value
    factor = aca_rates(drafted_tariff(world))[reported.name]
    assert factor != reported.factor.value
    assert f"(${-factor:.4f}) per CCF for {reported.name}" in text
    assert "Ending balance" in read(None, opening.source.link)
