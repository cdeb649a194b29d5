"""How the commission decides."""

from typing import Annotated

import msgspec

from accounts.profile.table import Table


class Panel(Table, frozen=True):
    size: Annotated[int, msgspec.Meta(ge=1)]
    majority: Annotated[int, msgspec.Meta(ge=1)]

    def __post_init__(self) -> None:
        if not self.size / 2 < self.majority <= self.size:
            raise ValueError("the majority must be more than half the panel, and no more than all")
