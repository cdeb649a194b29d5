"""The messages that tell an operator which database failed and what to do."""

from django.db import DatabaseError, connection

from config.migrating import is_migrated


def database_name() -> str:
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return str(name)
    return f"{name} on {connection.settings_dict['HOST'] or 'this machine'}"


def database_trouble() -> str:
    """Describe what is wrong with the database, or return "" if it is reachable and migrated."""
    connection.close()
    try:
        migrated = is_migrated()
    except DatabaseError as error:
        cause = str(error).strip().partition("\n")[0]
        setting = "TRUEUP_DATA" if connection.vendor == "sqlite" else "DATABASE_URL"
        return f"The database {database_name()} cannot be used: {cause}\nCheck {setting}."
    if migrated:
        return ""
    return (
        f"The database {database_name()} is empty, or older than this version. If it is the right "
        "database, start the web server or run `trueup migrate`. If not, set DATABASE_URL or "
        "TRUEUP_DATA to the value that the site uses."
    )
