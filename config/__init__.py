"""Settings, addresses, the Celery app and the wiring between packages."""

__version__ = "0.1.0"
