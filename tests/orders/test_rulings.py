"""An order rules on each disputed finding and failed check, and on issuing during protests."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from common.months import add_months
from common.refusals import Refused
from demo.manitoba.application import FILED_ON, prepare, set_up_centra
from demo.stage import Stage
from dockets.queues import tasks_for
from filings.advice.drafting import draft_letter
from filings.rates.drafts import enter_inputs
from filings.rates.letters import file_calculation
from orders.drafts import regenerate_draft
from orders.issuing import issue_order
from orders.kinds import kind_of
from orders.order_text import OrderText
from tests.api.calls import Program, at, problems
from tests.orders.acts import adopt, days_later, form_data, issued, reword
from tests.orders.test_letters import filed
from tests.world import pdf_text, post, read, text_of, visitor

pytestmark = pytest.mark.once_on_postgres


def propose(user, matter, key, disposition, reason):
    url = matter.url("order-rulings")
    answers = {f"ruling-{key}": disposition, f"reason-{key}": reason}
    page = text_of(post(user, url, form_data(visitor(user).get(url)) | answers))
    matter.refresh_from_db()
    return page


def body_of(matter):
    return " ".join(run.text for block in OrderText(matter).wording.blocks for run in block.runs)


def work_of(user):
    return " ".join(task.title for task in tasks_for(user))


@pytest.fixture
def disputed(world):
    case, today = world.case("sent", year=2015), world.commission.today()
    case.answer(today, objection="The allocation was <agreed>.")
    case.report(today, add_months(today, 2))
    return case.matter


def test_an_objection_is_overruled_with_a_reason_that_no_edit_can_remove(world, disputed):
    matter, auditor = disputed, world.auditor
    with pytest.raises(Refused, match="must first rule on the Company's objection to Finding 1"):
        adopt(world, matter)
    assert "Propose a ruling on the Company's objection" in work_of(auditor)
    assert "The allocation was <agreed>." in read(auditor, matter.url("order-rulings"))
    assert post(world.clerk, matter.url("order-rulings")).status_code == 403

    assert "State the reason" in propose(auditor, matter, "finding-1", "overruled", " ")
    assert "Choose the ruling" in propose(auditor, matter, "finding-1", "", "It is late.")
    assert "no field called {sum}" in propose(auditor, matter, "finding-1", "overruled", "{sum}")
    mistyped = propose(auditor, matter, "finding-1", "overruled", "It must refund $2,681.65.")
    assert "$2,681.65 does not match any figure" in mistyped
    propose(auditor, matter, "finding-1", "overruled", "{company} produced no agreement")
    assert "Propose a ruling" not in work_of(auditor)

    reword(world, matter, body="The report is before the panel.")
    assert (
        "The panel overrules the Company's objection to Finding 1. Navitas Gas, LLC produced no "
        "agreement."
    ) in pdf_text(issued(world, matter).entry.pdf)


def test_a_sustained_objection_takes_the_finding_out_of_the_figures(world, disputed):
    api, address = Program(world.auditor), at(disputed.docket, f"matters/{disputed.pk}/")
    (question,) = api.get(address)["questions"]
    assert (question["dispositions"], question["disposition"]) == (["overruled", "sustained"], None)
    ruling = {"question": question["key"], "disposition": "sustained", "reason": "It was agreed."}
    for wrong in ({"disposition": "waived"}, {"question": "finding-9"}):
        refusal = api.post(f"{address}rulings/", 409, version=1, rulings=[ruling | wrong])
        assert "rulings" in problems(refusal)
    answer = api.post(f"{address}rulings/", version=1, rulings=[ruling])
    assert answer["questions"][0]["disposition"] == "sustained"

    disputed.refresh_from_db()
    kind, body = kind_of(disputed), body_of(disputed)
    assert kind.reported.combined.net_findings.value
    assert not kind.summary.combined.net_findings.value
    assert "sustains the Company's objection to Finding 1" in body
    assert body.count("It was agreed.") == 1

    api.post(f"{address}terms/audit-report/", version=2, rejected=[])
    assert api.get(address)["questions"][0]["disposition"] is None


def test_an_application_that_fails_a_check_is_not_found_to_follow_the_method(db):
    stage = Stage.set_up("mb")
    with stage.on(FILED_ON):
        utility, filer = set_up_centra(stage)
        filing = prepare(utility, filer)
        typed = {"fuel": "0.0017", "forecast_volume": "1129000000", "overhead": "0.005"}
        enter_inputs(filing, {"rate": typed}, by=filer)
        matter = file_calculation(filing, by=filer).docket.matters.get()
        with pytest.raises(Refused, match="being recomputed"):
            adopt(stage, matter)

    with stage.on(date(2016, 7, 27)):
        failed = kind_of(matter).unruled
        assert len(failed) == len(filing.recomputations.last().failures) > 0
        assert "Propose a ruling" in work_of(stage.auditor)
        for question in failed:
            with pytest.raises(Refused, match="must first rule on the failed check"):
                adopt(stage, matter)
            propose(stage.auditor, matter, question.key, "waived", "The cost has risen.")
        assert "ruling" not in (work := work_of(stage.auditor)) and "failed check" not in work

        reword(stage, matter, body="The application follows the approved method.")
        with pytest.raises(Refused, match="the checks do not show that"):
            adopt(stage, matter)
        regenerate_draft(matter, by=stage.auditor)
        text = pdf_text(issued(stage, matter).entry.pdf)
    assert "follows the approved method" not in text
    assert "The filing has $0.005" in text
    assert text.count("The cost has risen.") == len(failed)
    assert (
        "Early issuance is warranted because the rate is to take effect on August 1, 2016." in text
    )


def test_a_resolution_waits_for_protests_unless_it_says_why_not(world):
    world.load_rates()
    day = world.commission.today() + timedelta(days=40)
    details = {"subject": "A new gas cost", "requested_on": day, "tier": "commission"}
    letter = filed(world, draft_letter(world.utility, **details, by=world.filer), Decimal("0.61"))
    matter = letter.docket.matters.get()
    adopt(world, matter)
    with pytest.raises(Refused, match="issuing before protests close"):
        issue_order(matter, by=world.clerk)

    (question,) = kind_of(matter).unruled
    propose(world.auditor, matter, question.key, "early", "Every party has consented.")
    with days_later(world, 30):
        assert "protest period" not in body_of(matter)
    text = pdf_text(issued(world, matter).entry.pdf)
    assert "before that period has expired. Every party has consented." in text
