"""The record, filings and the clerk's acts in the API."""

from dockets.api import shapes  # noqa: F401  Registers each resource's shape.
