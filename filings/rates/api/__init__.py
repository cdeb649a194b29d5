"""Rate calculations in the API."""
