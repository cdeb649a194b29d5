"""Rate calculations in exact arithmetic, independent of Django and the database."""
