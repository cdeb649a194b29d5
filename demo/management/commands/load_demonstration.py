"""The `load_demonstration` command, which loads the demonstration into an empty site."""

import gc
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from accounts.first_run import site_is_empty
from common.mail.folder import FOLDER_BACKEND
from demo.build import build_demonstration


class Command(BaseCommand):
    help = "Load the demonstration into an empty site."
    stealth_options = ("report",)

    def handle(self, **options: Any) -> None:
        if settings.PRODUCTION:
            raise CommandError("The demonstration cannot be loaded in production.")
        if not site_is_empty():
            raise CommandError("The demonstration can be loaded only into an empty site.")
        self.stdout.write("Loading the demonstration. This happens once.")
        self.stdout.flush()
        # The addresses are constructed, so no message should reach a real mail server.
        backend, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, FOLDER_BACKEND
        # At the usual thresholds, a tenth of the load is spent looking for garbage.
        thresholds = gc.get_threshold()
        gc.set_threshold(200_000, 20, 20)
        try:
            build_demonstration(options.get("report"))
        finally:
            settings.EMAIL_BACKEND = backend
            gc.set_threshold(*thresholds)
