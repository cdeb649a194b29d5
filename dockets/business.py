"""The interface through which an audit, letter or matter sets a docket's state."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from accounts.models import Role, User
from dockets.models import Deadline, Docket, Party


@dataclass(frozen=True)
class Timing:
    """The date on which a deadline was met, if it was. One that was met is never withdrawn."""

    deadline_id: int
    met_on: date | None = None
    withdrawn: bool = False


@dataclass(frozen=True)
class Work:
    """A pending task for some roles, for one person among them, or for a party."""

    key: str
    title: str
    url: str
    roles: Sequence[Role]
    deadline: Deadline | None = None
    assignee: User | None = None
    party: Party | None = None
    # Someone else must act next, and those who hold the task only wait for them.
    awaited: bool = False


@dataclass(frozen=True)
class Standing:
    """A docket's summary. Of several, the one that rests on the latest entry is shown."""

    text: str
    entry_number: int = 0
    status: Docket.Status | None = None


class Business:
    """An audit, a letter, a matter before a panel, or anything else that a docket is about."""

    def timings(self) -> Iterable[Timing]:
        """Report whether each of its deadlines has been met or withdrawn."""
        return ()

    def follow(self) -> None:
        """Do what the state now calls for, such as a warning. Doing it again changes nothing."""

    def task_keys(self) -> Iterable[str]:
        """List the prefixes of its tasks' keys. Any such task that `work` omits is removed."""
        return ()

    def work(self) -> Iterable[Work]:
        """List its pending tasks."""
        return ()

    def standing(self) -> Standing | None:
        """Write the docket's summary, if this is the docket's main business."""
        return None
