"""Settings, addresses, the Celery app and the wiring between packages."""
