"""General machinery that does not depend on anything about utilities."""
