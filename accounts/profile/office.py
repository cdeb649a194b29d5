"""The `[contact]` and `[pages]` tables: how to reach the commission, and its own public pages."""

from typing import Annotated

import msgspec

from accounts.profile.table import Table

Line = Annotated[str, msgspec.Meta(max_length=200)]
Prose = Annotated[str, msgspec.Meta(max_length=10_000)]


class Contact(Table, frozen=True):
    address: Annotated[str, msgspec.Meta(max_length=500)] = ""
    phone: Line = ""
    # Where a customer calls for help with a bill or a complaint.
    consumer_phone: Line = ""
    tty: Line = ""
    email: Line = ""
    hours: Line = ""
    website: Line = ""

    @property
    def is_given(self) -> bool:
        return bool(self.address or self.phone or self.consumer_phone or self.email)


class Pages(Table, frozen=True):
    """The text of each page. Where one is blank, the page has the standard text."""

    contact: Prose = ""
    privacy: Prose = ""
    accessibility: Prose = ""
