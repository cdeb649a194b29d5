"""Every route, as every role, and by both GET and POST where its rule admits the role."""

import pytest
from django.db import transaction

from accounts.models import Role
from common.record.models import Event
from tests.dockets.papers import citizen
from tests.routes import routes, sample_address
from tests.world import visitor


def test_every_view_declares_its_rule():
    assert [route for route, each in routes() if not hasattr(each.callback, "access_rule")] == []


@pytest.mark.once_on_sqlite
@pytest.mark.django_db(transaction=True, reset_sequences=True)
def test_every_route_admits_only_its_roles(committed_world):
    world = committed_world
    docket = world.case("sent").audit.docket
    people = [(None, None), (citizen(), None), (world.other_filer, Role.FILER)]
    outsiders = [user for user, _ in people]
    people += [
        (world.filer, Role.FILER),
        (world.auditor, Role.AUDITOR),
        (world.manager, Role.AUDIT_MANAGER),
        (world.clerk, Role.CLERK),
        (world.commissioners[0], Role.COMMISSIONER),
        (world.administrator, Role.ADMINISTRATOR),
    ]
    events = Event.objects.count()

    for user, role in people:
        client = visitor(user)
        for route, pattern in routes():
            if pattern.name == "account_logout":
                continue
            address, rule = (
                sample_address(route, docket=docket.number),
                pattern.callback.access_rule,
            )
            is_denied = (rule.signed_in and not user) or (rule.roles and role not in rule.roles)
            for send in (client.post,) if is_denied else (client.get, client.post):
                with transaction.atomic():
                    response = send(address)
                    changed_the_record = Event.objects.count() != events
                    transaction.set_rollback(True)
                asked = f"{send.__name__} {address} as {user}"

                if rule.signed_in and not user:
                    assert response.url.startswith("/accounts/login/"), asked
                elif rule.roles and role not in rule.roles:
                    assert response.status_code == 403, asked
                assert response.status_code < 500, asked
                if user in outsiders or send == client.get:
                    assert not changed_the_record, asked
                if role not in (Role.AUDITOR, Role.AUDIT_MANAGER) and user != world.filer:
                    assert b"75.48" not in response.getvalue(), asked
