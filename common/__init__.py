"""Machinery that knows nothing of utilities."""
