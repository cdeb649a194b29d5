from datetime import timedelta

import pytest

from tests.api.calls import Program, at, problems
from tests.orders.acts import general_docket

pytestmark = pytest.mark.usefixtures("unprinted")


def test_an_order_is_drafted_voted_aloud_issued_and_complied_with(world):
    auditor, clerk, filer = map(Program, (world.auditor, world.clerk, world.filer))
    docket, today, public = general_docket(world), world.commission.today(), Program()
    terms = {"title": "Order granting a waiver", "subject": "the petition"}
    url = auditor.post(at(docket, "matters/free-form/"), 201, **terms)["url"]
    assert (
        "does not apply to anything"
        in auditor.post(
            at(docket, "matters/erratum/"), 409, order=1, place="x", reads="x", should_read="y"
        )["message"]
    )
    matter = auditor.post(f"{url}terms/free-form/", **terms, final=True, version=1)

    paragraph = {"text": "The company shall report within {days}.", "owner": "utility", "days": 30}
    words = {"title": "An order", "body": "It is unopposed.", "version": matter["version"]}
    stray = auditor.post(f"{url}draft/", 409, **words, paragraphs=[paragraph | {"was": 9}])
    assert "paragraphs" in problems(stray)
    matter = auditor.post(f"{url}draft/", **words, paragraphs=[paragraph])
    assert clerk.post(f"{url}draft/", 409, **words, paragraphs=[paragraph])["version"] == 3
    assert filer.all("matters/") == public.all("orders/") == public.all("directives/") == []

    conference = clerk.post("commissions/tn/conferences/", 201, held_on=today, starts_at="13:30")
    seated = [each.pk for each in world.commissioners[:3]]
    clerk.post(f"{url}panel/", 422, commissioners=[*seated, 2**64], conference_on=today)
    seats = clerk.post(f"{url}panel/", commissioners=seated, conference_on=today)["vote"]["seats"]
    assert public.get(conference["url"])["agenda"] is None
    first = Program(world.commissioners[0])
    first.post(f"{url}vote/", 409, choice="concur", version=1)
    first.post(f"{url}vote/", choice="dissent", opinion="It is too soon.", version=3)
    aloud = [s for s in seats if s["name"] != world.commissioners[0].name]
    votes = [{"seat": each["seat"], "choice": "concur"} for each in aloud]
    clerk.post(f"{url}roll-call/", version=matter["version"], taken_on=today, votes=votes)
    order = clerk.post(f"{url}issue/", 201, "issue-1")
    assert clerk.post(f"{url}issue/", 201, "issue-1") == order
    assert "It is too soon." in [each["opinion"] for each in order["vote"]["seats"]]

    (directive,) = public.all("directives/", due_to=today + timedelta(days=40))
    Program(world.other_filer).post(f"{directive['url']}compliance/", 403, statement="Done")
    filer.post(f"{directive['url']}compliance/", statement="The report is filed.")
    assert auditor.post(f"{directive['url']}ruling/", complies=True, note="Read it")["closed"]
