"""A contested case: its hearing officer, procedural schedule, hearings and exhibits."""
