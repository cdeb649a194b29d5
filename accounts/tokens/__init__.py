"""Tokens with which a person's programs call the API."""
