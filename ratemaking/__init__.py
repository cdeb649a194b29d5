"""Pure calculation in Decimal. Nothing here knows Django or a database."""
