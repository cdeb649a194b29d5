"""Tells from its contents which column of names divides a month's rows."""

from collections.abc import Mapping, Sequence

from common.spreadsheets.grid import Cell
from common.spreadsheets.monthly import is_figure
from ratemaking.aca.tables.divisions import folded
from ratemaking.aca.tables.reader.hints import says
from ratemaking.aca.tables.reader.runs import Heading

LABELS = ("division", "account", "class")
USUAL_ACCOUNTS = r"demand|commodity|winter|summer|(?:off )?peak"
USUAL_CLASSES = r"firm|nonfirm|interruptible|residential|commercial|industrial|general service"


def label_of_repeats(
    months: Sequence[Mapping[str, Cell]],
    labels: Mapping[str, str],
    free: Sequence[Heading],
    known: Sequence[str],
) -> tuple[Heading, str] | None:
    """Find a column with an unknown heading that distinguishes a month's rows, and its role."""

    def distinct(keys: list[str]) -> int:
        return len(set(zip(*(_carried_down(months, key) for key in keys), strict=True)))

    told_apart = distinct(list(labels))
    if not months or told_apart > len(months) * 0.75:
        return None
    for heading in free:
        cells = {line[heading.key] for line in months if heading.key in line}
        if any(map(is_figure, cells)) or len(cells) < 2:
            continue
        # Each name has all the months, which is not so of the memos of a general ledger.
        if distinct([*labels, heading.key]) >= max(told_apart * len(cells) * 0.9, told_apart + 1):
            role = _role([str(cell) for cell in cells], known)
            if role not in labels.values():
                return heading, role
    return None


def _carried_down(months: Sequence[Mapping[str, Cell]], key: str) -> list[str]:
    names = [""]
    for line in months:
        names.append(str(line.get(key, names[-1])))
    return names[1:]


def _role(names: list[str], known: Sequence[str]) -> str:
    if any(folded(name) in map(folded, known) for name in names):
        return "division"
    if any(says(USUAL_ACCOUNTS, name) for name in names):
        return "account"
    return "class" if any(says(USUAL_CLASSES, name) for name in names) else "division"
