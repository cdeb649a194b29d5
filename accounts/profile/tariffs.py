"""How the commission keeps tariffs and takes changes to them."""

from accounts.profile.table import Table


class Tariffs(Table, frozen=True):
    pass
