"""The checks and preloading that precede serving."""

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
        raise CommandError(
            f"Cannot write to {settings.DATA_DIR}. Set TRUEUP_DATA to a writable folder."
        )


def warn_of_unsent_mail() -> None:
    if settings.PRODUCTION and not settings.MAIL_SERVER:
        logger.warning(
            "EMAIL_URL is not set. Mail is saved in %s and is not sent.", settings.MAIL_FOLDER
        )


def refuse_demonstration_accounts() -> None:
    if settings.PRODUCTION and User.objects.filter(demonstration=True).exists():
        raise CommandError(
            "Trueup will not start in production: this database contains demonstration accounts. "
            "Use a new database."
        )


def prepare_to_serve() -> None:
    """Check and preload the site once, before gunicorn forks, and close its connections."""
    refuse_demonstration_accounts()
    warn_of_unsent_mail()
    get_resolver().reverse_dict  # noqa: B018
    connections.close_all()
    gc.freeze()  # No request then waits while all that was imported is searched for garbage.
