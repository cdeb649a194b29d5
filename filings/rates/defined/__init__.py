"""Rate methods that a commission's staff define, and the pages for editing mechanisms."""
