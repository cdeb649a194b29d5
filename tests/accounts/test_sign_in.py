import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from allauth.mfa.totp.internal import auth as totp

from accounts.models import User
from common.jobs.queue import run_due
from common.mail.folder import FOLDER_BACKEND
from tests.dockets.papers import citizen, new_docket
from tests.site import free_port
from tests.world import post, text_of, visitor

PASSWORD = "a long and unusual phrase"


@pytest.fixture
def clerk(world):
    world.clerk.demonstration = False
    world.clerk.set_password(PASSWORD)
    world.clerk.save()
    return world.clerk


def sign_in(user, password=PASSWORD):
    client = visitor()
    form = {"login": user.email, "password": password}
    return client, client.post("/accounts/login/", form, follow=True)


def code_for(secret):
    return totp.format_hotp_value(
        totp.hotp_value(secret, next(totp.yield_hotp_counters_from_time()))
    )


def test_a_role_can_be_made_to_use_an_authenticator(world, clerk, settings):
    settings.TOTP_ROLES, settings.MFA_TOTP_TOLERANCE = ["clerk"], 1
    assert visitor(world.auditor).get("/work/").status_code == 200
    client, page = sign_in(clerk)
    assert "requires an authenticator" in text_of(page)
    assert client.get("/tn/numbering/").url == "/accounts/2fa/totp/activate/"

    page = client.post(page.redirect_chain[-1][0], {"password": PASSWORD}, follow=True)
    secret = page.context["form"].secret
    client.post("/accounts/2fa/totp/activate/", {"code": code_for(secret)})
    assert client.get("/tn/numbering/").status_code == 200
    client, page = sign_in(clerk)
    assert page.request["PATH_INFO"] == "/accounts/2fa/authenticate/"
    assert client.get("/tn/numbering/").status_code == 302


def test_guessing_passwords_is_stopped(clerk):
    for _ in range(5):
        sign_in(clerk, "a wrong guess")
    client, page = sign_in(clerk)
    assert "Too many sign-in attempts have failed" in text_of(page)
    assert client.get("/work/").status_code == 302


def test_one_visitor_can_send_only_so_many_public_forms(world, settings):
    settings.ACCOUNT_RATE_LIMITS = {"public_form": "2/h/ip"}
    docket = new_docket(world)
    form = {"name": "N", "text": "T", "email": "n@public.example", "daily": "no"}
    answers = [
        post(None, docket.url(name), form) for name in ("comment", "follow-docket", "comment")
    ]
    assert [answer.status_code for answer in answers] == [200, 200, 429]


@pytest.fixture
def provider(settings):
    """An OpenID Connect provider that vouches for `provider.person`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            names = ("authorization", "token", "userinfo")
            endpoints = {f"{name}_endpoint": f"{url}/{name}" for name in names}
            answers = {"/token": {"access_token": "t"}, "/userinfo": server.person}
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(
                json.dumps(answers.get(self.path, endpoints | {"issuer": url})).encode()
            )

        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.do_GET()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        url = f"http://127.0.0.1:{server.server_port}"
        app = {"provider_id": "commission", "name": "State ID", "client_id": "c", "secret": "s"}
        app["settings"] = {"server_url": url}
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("verified", [True, False])
def test_single_sign_on_opens_the_account_of_a_verified_address(clerk, provider, verified):
    provider.person = {"sub": "1", "email": clerk.email, "email_verified": verified, "name": "C"}
    client, people = visitor(), User.objects.count()
    assert "Sign in with State ID" in text_of(client.get("/accounts/login/"))
    away = client.post("/accounts/oidc/commission/login/").url
    state = parse_qs(urlsplit(away).query)["state"][0]
    client.get("/accounts/oidc/commission/login/callback/", {"code": "c", "state": state})
    assert (client.get("/tn/numbering/").status_code == 200) is verified
    assert User.objects.count() == people


def sign_on(client):
    away = client.post("/accounts/oidc/commission/login/").url
    state = parse_qs(urlsplit(away).query)["state"][0]
    return lambda: client.get(
        "/accounts/oidc/commission/login/callback/", {"code": "c", "state": state}
    )


@pytest.mark.parametrize(
    ("claims", "listed", "admitted"),
    [
        ({}, True, True),
        ({}, False, False),
        ({"xms_edov": True}, False, True),
        ({"xms_edov": False}, True, False),
        ({"email_verified": False}, True, False),
    ],
)
def test_a_provider_that_verifies_no_address_is_trusted_for_the_listed_domains(
    clerk, provider, settings, claims, listed, admitted
):
    settings.OIDC_DOMAINS = [clerk.email.partition("@")[2] if listed else "other.example"]
    provider.person = {"sub": "1", "email": clerk.email.upper(), **claims}
    client = visitor()
    page = sign_on(client)()
    assert (client.get("/tn/numbering/").status_code == 200) is admitted
    assert ("TRUEUP_OIDC_DOMAINS" in text_of(page)) is not admitted


def test_a_provider_that_is_down_leaves_the_password_as_a_way_in(clerk, provider, settings):
    client, provider.person = visitor(), {"sub": "1"}
    come_back = sign_on(client)
    app = settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"][0]
    app["settings"]["server_url"] = f"http://127.0.0.1:{free_port()}"
    for page in (come_back(), client.post("/accounts/oidc/commission/login/")):
        assert page.status_code == 503
        assert "sign in with a password" in text_of(page)
    assert sign_in(clerk)[0].get("/tn/numbering/").status_code == 200


def test_a_forgotten_password_is_reset_by_mail(world, mailoutbox):
    user = citizen()
    assert "we have sent it a link" in text_of(
        post(None, "/accounts/password/reset/", {"email": user.email})
    )
    client, phrase = visitor(), "a new and unusual phrase"
    page = client.get(re.search(r"/accounts/password/reset/key/\S+", mailoutbox[-1].body)[0]).url
    client.post(page, {"password1": phrase, "password2": phrase})
    user.refresh_from_db()
    assert user.check_password(phrase)


def test_an_address_changes_when_its_link_is_confirmed(world, clerk, mailoutbox):
    client, _ = sign_in(clerk)
    for address in ("mistyped@commission.example", "new@commission.example"):
        client.post("/accounts/email/", {"email": address, "action_add": ""})
    run_due()
    assert "new@commission.example has not been confirmed" in text_of(
        client.get("/accounts/email/")
    )
    link = re.search(r"/accounts/confirm-email/\S+", mailoutbox[-1].body)[0]
    assert "Confirm that new@commission.example is the address" in text_of(client.get(link))
    client.post(link)
    clerk.refresh_from_db()
    assert clerk.email == "new@commission.example"


def test_without_a_mail_server_no_page_says_that_a_link_was_sent(world, settings, tmp_path):
    settings.EMAIL_BACKEND, settings.MAIL_FOLDER = FOLDER_BACKEND, tmp_path
    address = {"email": "new@example.org"}
    person = address | {"name": "Nia New", "password1": PASSWORD, "password2": PASSWORD}
    for url, form in (("/accounts/signup/", person), ("/accounts/password/reset/", address)):
        page = text_of(post(None, url, form))
        assert "This site has no mail server" in page and "have sent" not in page
