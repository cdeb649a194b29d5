"""What is checked and loaded before a process begins to serve."""

import gc

from django.conf import settings
from django.core.management.base import CommandError
from django.db import connections
from django.urls import get_resolver

from accounts.models import User


def refuse_demonstration_accounts() -> None:
    if settings.PRODUCTION and User.objects.filter(demonstration=True).exists():
        raise CommandError(
            "Trueup will not start in production: this database holds demonstration accounts. "
            "Use a new database."
        )


def prepare_to_serve() -> None:
    """Runs once, before gunicorn forks, so that no worker loads views or shares a connection."""
    refuse_demonstration_accounts()
    get_resolver().reverse_dict  # noqa: B018
    connections.close_all()
    gc.freeze()  # No request then waits while all that was imported is searched for garbage.
