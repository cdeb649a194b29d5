"""Joins the packages once Django has loaded them."""

import gc
from importlib import import_module

from django.apps import AppConfig


class Config(AppConfig):
    name = "config"

    def ready(self) -> None:
        import_module("config.celery")
        import_module("config.converters")
        import_module("config.hooks")
        # At Python's default of 700, a sixth of a PDF's time goes to looking for garbage.
        gc.set_threshold(20_000, 2, 2)
