import re
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.test import Client

from accounts.tokens.acts import MOST_TOKENS, make_token
from accounts.tokens.models import Token
from common import clock
from common.record.models import Event
from common.refusals import Refused
from tests.api.calls import Program, at
from tests.dockets.papers import citizen, new_docket
from tests.world import post, read, text_of, visitor

PAGE = "/accounts/tokens/"


def test_a_token_is_shown_once_kept_as_a_hash_and_revoked_on_the_page(world):
    made = post(world.filer, PAGE, {"name": "Billing", "may_act": "yes", "days": 30})
    (secret,) = re.findall(r"trueup_\w+", text_of(made))
    assert "no-store" in made["Cache-Control"]
    assert secret not in read(world.filer, PAGE)
    assert secret not in str([*Token.objects.values(), *Event.objects.values()])

    program = Client(headers={"Authorization": f"Bearer {secret}"})
    roles = program.get("/api/v1/me/").json()["roles"]
    assert roles == [{"commission": "tn", "role": "filer", "utility": "navitas"}]
    assert "Last used" in read(world.filer, PAGE)

    revoke = f"{PAGE}{Token.objects.get().pk}/revoke/"
    assert post(world.other_filer, revoke).status_code == 404
    assert "has been revoked" in text_of(post(world.filer, revoke))
    assert program.get("/api/v1/dockets/").status_code == 401
    assert Event.objects.filter(action__startswith="token.").count() == 2


def test_a_token_ends_with_its_time_its_account_or_its_role(world):
    program, close = Program(world.clerk), at(new_docket(world), "close/")
    with clock.as_of(clock.now() + timedelta(days=365)):
        program.get("me/", 401)
    world.clerk.appointments.all().delete()
    program.post(close, 403, reason="Done")
    world.clerk.is_active = False
    world.clerk.save()
    program.get("me/", 401)


def test_a_token_does_not_get_round_a_required_second_factor(world, settings):
    clerk, filer = Program(world.clerk), Program(world.filer)
    settings.TOTP_ROLES = ["clerk"]
    assert "authenticator" in clerk.get("me/", 401)["message"]
    filer.get("me/")


def test_neither_a_reading_token_nor_a_session_acts(world):
    close = at(new_docket(world), "close/")
    assert "read-only" in Program(world.clerk, may_act=False).post(close, 403)["message"]
    assert visitor(world.clerk).post(f"/api/v1/{close}", {"reason": "Done"}).status_code == 401


@pytest.mark.parametrize("header", ["Bearer", "Bearer wrong", "Basic YTpi", "Bearer é"])
def test_a_bad_token_is_an_error_even_for_what_is_public(db, header):
    response = Client().get("/api/v1/dockets/", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_tokens_are_limited_in_number_and_in_time(db):
    user = citizen()
    with pytest.raises(Refused, match="1 to 365 days"):
        make_token(name="For ever", days=366, may_act=True, by=user)
    for _ in range(MOST_TOKENS):
        Program(user)
    assert "Revoke one" in text_of(post(user, PAGE, {"name": "x", "may_act": "no", "days": 1}))


def test_each_caller_has_a_limit_of_their_own(db, settings):
    rates = {"public": "2/minute", "token": "3/minute"}
    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"DEFAULT_THROTTLE_RATES": rates}
    public, holder = Program(), Program(citizen())
    for status in (200, 200, 429):
        public.get("dockets/", status)
        holder.get("dockets/")
    assert 0 < int(public.last["Retry-After"]) <= 60
    holder.get("dockets/", 429)
    relabelled = Client().get("/api/v1/dockets/", headers={"X-Forwarded-For": "192.0.2.1"})
    assert relabelled.status_code == 429


def test_the_api_answers_while_the_cache_is_down(db, monkeypatch):
    def down(*args):
        raise ConnectionError

    monkeypatch.setattr(cache, "get", down)
    assert Program().get("dockets/")["results"] == []
