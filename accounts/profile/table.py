"""The base class of a profile's tables."""

import msgspec


class Table(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A table of the profile. A misspelled key is an error, never a default."""
