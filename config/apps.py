"""The app that connects the packages once Django has loaded them."""

from importlib import import_module

from django.apps import AppConfig


class Config(AppConfig):
    name = "config"

    def ready(self) -> None:
        import_module("config.celery")
        import_module("config.converters")
        import_module("config.hooks")
