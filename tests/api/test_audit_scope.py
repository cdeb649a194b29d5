"""Work done by hand, dropped lines and the opinion, by the API alone."""

from dataclasses import replace
from decimal import Decimal

import pytest

from tests.api.calls import Program, at, file, problems
from tests.audits.books import BOOKS, CLEAN, file_books, ledger_of
from tests.audits.changes import amend
from tests.world import read

pytestmark = [pytest.mark.usefixtures("blank_papers"), pytest.mark.once_on_postgres]


def test_staff_settle_an_audits_scope(world):
    slips = {2: Decimal(1000), 4: Decimal(400)}
    audit = file_books(world, replace(BOOKS, overstated_cost=slips)).audit
    api, url = Program(world.auditor), at(audit.docket, "audit/draft/")
    draft = api.get(url)

    finding = draft["findings"][0]
    drop, reason = f"{finding['draft']['url']}drop/", "A late invoice for $400.00 was produced."
    assert "line" in problems(api.post(drop, 422, line="Another", reason=reason))
    api.post(drop, line=finding["lines"][1], reason=reason)
    draft = api.get(url)
    assert (draft["findings"][0]["amount"], draft["doubts"]) == ("-1000.00", [])
    api.delete(draft["dropped"][0]["url"])
    api.post(drop, line=finding["lines"][1], reason="It was $440.00.")
    assert [each["typed"] for each in api.get(url)["doubts"]] == ["$440.00"]

    opening = draft["untested"][0]
    words = {"kind": "vouching", "description": "Staff read the last order."}
    assert "evidence" in problems(api.post(f"{url}work/", 409, **words))
    proof = {"supports": [opening["choice"]], "attachments": [file(b"a,b\n1,2\n", "order.csv")]}
    work = api.post(f"{url}work/", 201, **words, **proof, last_month="2017-01")
    assert opening not in api.get(url)["untested"]
    Program(world.filer).get(work["url"], 404)

    api.post(f"{url}opinion/", 409, version=5, opinion="It is sound.")
    assert (
        api.post(f"{url}opinion/", version=0, opinion="It is sound.")["opinion"] == "It is sound."
    )

    amend(world, audit, ledger_of(replace(CLEAN, opening=Decimal(7))))
    lapse = "This procedure supported $1,000.00 for Jellico in January 2017. That amount has since"
    assert lapse in read(world.auditor, audit.get_absolute_url())
    api.delete(work["url"])
    assert api.get(url)["hand_work"] == []
