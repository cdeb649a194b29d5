"""The schema is valid, its pages draw, and Schemathesis finds no answer that breaks it."""

import os
import re
from datetime import timedelta

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.core.failures import FailureGroup

from accounts.models import Role
from config.api import RELEASED_IDS
from config.api.about import openapi
from tests.api.calls import Program, at, file
from tests.world import case_file

pytestmark = pytest.mark.usefixtures("unprinted")
# For each operation. Set it higher for a longer search.
EXAMPLES = int(os.environ.get("API_EXAMPLES", "2"))
# What fits the schema can still be unusable, as a file of random bytes is. That is what 422 says.
ACCEPTED = ["2xx", "401", "403", "404", "409", "422"]


@pytest.mark.once_on_postgres
def test_the_schema_is_valid_and_names_each_operation_once(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yaml")
    paths = Program().get("schema/")["paths"]
    names = [each["operationId"] for methods in paths.values() for each in methods.values()]
    assert len(names) == len(set(names)) > 200


def test_a_released_operation_keeps_its_id_when_its_summary_is_reworded():
    operations = [each for methods in openapi()["paths"].values() for each in methods.values()]
    summaries = {each["operationId"]: each["summary"] for each in operations}
    assert summaries.keys() >= set(RELEASED_IDS.values())
    assert summaries["record_votes_taken_aloud"] == "Record a roll-call vote"


def test_no_figure_is_a_json_number():
    assert "'type': 'number'" not in str(openapi())


def test_the_reference_has_every_operation_and_no_broken_link(db):
    client, drawn = Client(), set()
    index = client.get("/api/v1/docs/").content.decode()
    for address in set(re.findall(r'href="(/api/v1/docs/[^"]+)"', index)):
        page = client.get(address).content.decode()
        anchors = set(re.findall(r' id="([^"]+)"', page))
        assert set(re.findall(r'href="#([^"]+)"', page)) <= anchors
        assert not re.search(r'(src|href)="(https?:)?//', page)
        drawn |= anchors
    paths = openapi()["paths"].values()
    assert {each["operationId"] for methods in paths for each in methods.values()} <= drawn


@pytest.fixture
def in_one_transaction(settings, monkeypatch):
    """As with Django's own client, a request must not close the test's connection."""
    rates = dict.fromkeys(settings.REST_FRAMEWORK["DEFAULT_THROTTLE_RATES"], "1000/second")
    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"DEFAULT_THROTTLE_RATES": rates}
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)


def furnished(world):
    """Someone with every role, and real subjects, so that generated bodies reach the acts."""
    audit, today = world.case("sent").audit, world.commission.today()
    for role in set(Role) - {Role.FILER}:
        world.filer.appointments.create(commission=world.commission, role=role)
    program, docket, utility = Program(world.filer), audit.docket, "utilities/tn/navitas/"

    def made(address, **fields):
        return program.post(address, 201, **fields)["url"].split("/")[-2]

    later, pga = today + timedelta(days=60), {"mechanism": "pga", "division": "Jellico"}
    letter = made(f"{utility}letters/", subject="A change", requested_on=later)
    return program, {
        "commission_slug": "tn",
        "utility_slug": "navitas",
        "docket_number": docket.number,
        **dict.fromkeys(("entry_number", "document_number", "run_number"), 1),
        "deadline_id": audit.response_deadline_id or audit.filing.deadline_id,
        "finding_id": audit.findings.first().pk,
        "letter_id": letter,
        "revision_id": made(f"letters/{letter}/sheets/new/", code="R", title="Rates"),
        "party_id": made(at(docket, "parties/"), name="Advocate"),
        "filing_id": made(at(docket, "filings/"), kind="motion", title="A", filed_by="B"),
        "ledger_id": made(f"{utility}ledgers/", file=[file(case_file("ledger").data, "a.csv")]),
        "request_number": made(at(docket, "audit/draft/data-requests/"), question="?", due=later),
        "calculation_id": made(f"{utility}calculations/", **pga, effective_on=later.replace(day=1)),
        "conference_id": made("commissions/tn/conferences/", held_on=later),
        "matter_id": made(at(docket, "matters/free-form/"), title="An order", subject="it"),
    }


def has_no_empty_file(case):
    """Werkzeug, which sends the cases, leaves the blank line out of such a part."""
    values = case.body.values() if isinstance(case.body, dict) else ()
    parts = (part for each in values for part in (each if isinstance(each, list) else [each]))
    return all(getattr(part, "data", None) != b"" for part in parts)


@pytest.mark.once_on_postgres
@pytest.mark.usefixtures("in_one_transaction")
def test_schemathesis_finds_no_fault(world):
    program, subjects = furnished(world)
    checks = {"positive_data_acceptance": {"expected-statuses": ACCEPTED}}
    # Mining the source for constants to try doubles the time, so only a longer search does it.
    analysis = {"constants": {"enabled": "API_EXAMPLES" in os.environ}}
    config = schemathesis.Config.from_dict({"checks": checks, "analysis": analysis})
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", WSGIHandler(), config=config)
    headers, statuses, faults = {"Authorization": f"Bearer {program.secret}"}, [], []

    for operation in (each.ok() for each in schema.get_all_operations()):
        names = re.findall(r"{(\w+)}", operation.path)
        known = {name: subjects[name] for name in names if name in subjects}
        fixed = {"path_parameters": known} if len(known) == len(names) else {}
        cases = [operation.as_strategy(generation_mode=mode, **fixed) for mode in GenerationMode]

        @settings(
            max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
        )
        @given(st.one_of(cases).filter(has_no_empty_file))
        def call(case):
            with transaction.atomic():
                statuses.append(case.call_and_validate(headers=headers).status_code)
                transaction.set_rollback(True)

        try:
            call()
        except FailureGroup as failure:
            faults.append(f"{operation.label}: {failure.message}")
    assert not faults, "\n".join(faults)
    assert {200, 201, 204, 400, 404, 409, 422} <= set(statuses)
