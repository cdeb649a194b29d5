"""The web server's entry point."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = get_wsgi_application()

from config.production import prepare_to_serve  # noqa: E402 (needs the apps loaded)

prepare_to_serve()
