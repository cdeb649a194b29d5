"""Background work. A job is a database row first, and a Celery message second."""
