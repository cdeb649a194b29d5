import pytest
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.urls import path

import config.urls
from accounts.commissions import create_commission, revise_profile
from accounts.models import Role
from accounts.people import appoint, end_appointment
from accounts.profile import shipped_profiles
from common.refusals import Refused
from tests.world import day, post, read, text_of, visitor

urlpatterns = [path("forgotten", lambda request: HttpResponse("secret")), *config.urls.urlpatterns]


@pytest.mark.urls(__name__)
def test_a_view_with_no_rule_is_denied(world):
    assert visitor(world.administrator).get("/forgotten").status_code == 403


def test_a_role_belongs_to_one_commission(world):
    audit = world.case().audit
    other = create_commission("ky", shipped_profiles()["tn"], by=world.administrator)
    outsider = appoint(
        other, name="Kay", email="kay@ky.example", role=Role.AUDITOR, by=world.administrator
    ).user
    assert visitor(outsider).get(audit.get_absolute_url()).status_code == 404
    assert post(outsider, audit.docket.url("send-findings")).status_code == 403
    assert audit.docket.number not in read(outsider, "/work/")
    assert visitor().get(f"/ky/dockets/{audit.docket.number}/").status_code == 404


def test_a_utility_names_its_own_filers_and_no_one_else(world, mailoutbox):
    person = {"name": "New Filer", "email": "New@navitas.example"}
    assert "New Filer" in text_of(post(world.filer, world.utility.url("utility-filers"), person))
    assert "/accounts/password/reset/key/" in mailoutbox[-1].body
    assert post(world.filer, world.other_utility.url("utility-filers"), person).status_code == 403
    with pytest.raises(PermissionDenied):
        appoint(world.commission, **person, role=Role.CLERK, by=world.filer)
    with pytest.raises(PermissionDenied):
        end_appointment(world.clerk.appointments.get(), by=world.filer)


def test_the_last_administrator_stays(world):
    with pytest.raises(Refused, match="only administrator"):
        end_appointment(world.administrator.appointments.get(), by=world.administrator)


def test_demonstration_accounts_do_not_work_outside_it(world):
    world.auditor.set_password("a password that someone set")
    world.auditor.save()
    client = visitor()
    assert client.post("/demo/sign-in/", {"person": "auditor"}).status_code == 404
    client.post(
        "/accounts/login/",
        {"login": world.auditor.email, "password": "a password that someone set"},
    )
    assert client.get("/work/").status_code == 302


def test_a_document_uses_the_names_of_its_date(world):
    profile = world.commission.profile
    assert profile.names_on(day("2017-04-04")).member == "Director"
    assert profile.names_on(day("2017-04-05")).member == "Commissioner"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("America/Chicago", "Mars/Olympus", "not a time zone"),
        ("size = 3", "seats = 3", "“seats” is not a setting"),
        ("days = 180", 'days = "many"', "aca.periods.audit.days"),
        ("[days]", "[days", "line"),
    ],
)
def test_a_faulty_profile_is_refused_with_its_place(world, old, new, words):
    text = world.commission.profile_text.replace(old, new)
    with pytest.raises(Refused, match=words):
        revise_profile(world.commission, text, by=world.administrator)
