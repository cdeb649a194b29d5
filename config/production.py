"""What is checked and loaded before a process begins to serve."""

import gc
import logging
import os

from django.conf import settings
from django.core.management.base import CommandError
from django.db import connections
from django.urls import get_resolver

from accounts.models import User

logger = logging.getLogger(__name__)


def require_data_folder() -> None:
    if not (settings.DATA_DIR.is_dir() and os.access(settings.DATA_DIR, os.W_OK)):
        raise CommandError(f"Cannot write to {settings.DATA_DIR}. Name another in TRUEUP_DATA.")


def warn_of_unsent_mail() -> None:
    if settings.PRODUCTION and not settings.MAIL_SERVER:
        logger.warning("EMAIL_URL is not set. No mail leaves %s.", settings.MAIL_FOLDER)


def refuse_demonstration_accounts() -> None:
    if settings.PRODUCTION and User.objects.filter(demonstration=True).exists():
        raise CommandError(
            "Trueup will not start in production: this database holds demonstration accounts. "
            "Use a new database."
        )


def prepare_to_serve() -> None:
    """Runs once, before gunicorn forks, so that no worker loads views or shares a connection."""
    refuse_demonstration_accounts()
    warn_of_unsent_mail()
    get_resolver().reverse_dict  # noqa: B018
    connections.close_all()
    gc.freeze()  # No request then waits while all that was imported is searched for garbage.
