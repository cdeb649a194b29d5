"""Staffing a new commission, before any audit can begin."""

import re

from accounts.commissions import create_commission
from accounts.models import Appointment, Role, User
from accounts.people import appoint
from accounts.profile import shipped_profiles
from common.mail.folder import FOLDER_BACKEND
from tests.world import post, read, text_of, visitor

WELCOME = r"/accounts/password/reset/key/\S+"


def test_the_administrator_is_told_what_a_new_commission_lacks(world):
    assert "Still to set up" not in read(world.administrator, "/tn/administration/")
    by = world.administrator
    new = create_commission("ky", shipped_profiles()["tn"], by=by)
    appoint(new, name="Kay", email="kay@ky.example", role=Role.COMMISSIONER, by=by)
    page = read(by, "/ky/administration/")
    for need in ("a clerk", "an audit manager", "one more commissioner"):
        assert f"Appoint {need}." in page
    post(
        by,
        "/ky/administration/new-utility/",
        {"name": "Acme Gas", "short_name": "Acme", "industry": "gas"},
    )
    assert "Invite a filer for Acme." in read(by, "/ky/administration/")
    work = visitor(by).get("/work/").text
    assert all(f'href="/{slug}/administration/">Administration of' in work for slug in ("tn", "ky"))
    assert "Administration" not in read(world.clerk, "/work/")


def test_with_no_mail_server_an_invitation_s_link_goes_only_to_who_may_have_it(
    world, settings, tmp_path
):
    settings.EMAIL_BACKEND, settings.MAIL_FOLDER = FOLDER_BACKEND, tmp_path
    operator, url = world.administrator, world.utility.url("utility-filers")
    local = appoint(
        world.commission, name="Al", email="al@a.example", role=Role.ADMINISTRATOR, by=operator
    ).user
    assert re.search(WELCOME, text_of(post(local, url, {"name": "A", "email": "a@a.example"})))
    page = text_of(post(world.filer, url, {"name": "B", "email": "b@a.example"}))
    assert "operator can give B a link" in page

    again = f"/tn/administration/roles/{Appointment.objects.get(user__name='B').pk}/invite/"
    assert post(world.other_filer, again).status_code == 403
    assert not re.search(WELCOME, text_of(post(local, again)))
    link, client = re.search(WELCOME, text_of(post(operator, again)))[0], visitor()
    phrase = "a long and unusual phrase"
    client.post(client.get(link).url, {"password1": phrase, "password2": phrase})
    assert User.objects.get(name="B").check_password(phrase)
    assert "This link has already been used" in read(None, link)
    visitor(User.objects.get(name="B"))
    assert "has already signed in" in text_of(post(operator, again))
