"""Orders, conferences, drafts and votes in the API."""
