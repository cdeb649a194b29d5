"""Creating the first account on an empty site, at a secret URL that is printed at startup."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac

from accounts.models import User
from common.record.counters import locked_counter
from common.refusals import Refused


def site_is_empty() -> bool:
    return not User.objects.exists()


def first_run_key() -> str:
    return salted_hmac("first run", "", algorithm="sha256").hexdigest()[:32]


def first_run_path() -> str:
    return reverse("first-run", args=[first_run_key()])


@transaction.atomic
def create_first_operator(name: str, email: str, password: str) -> User:
    """Create the operator's account, provided that the site has no users yet."""
    locked_counter("first-run")
    if not site_is_empty():
        raise Refused("This site has already been set up. Sign in instead.")
    return User.objects.create_superuser(email, password, name=name)
