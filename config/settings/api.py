"""The API."""

API_APPS: list[str] = []
