"""The rate mechanisms that the commission takes filings under."""

from accounts.profile.table import Table


class Mechanisms(Table, frozen=True):
    pass
