"""Checks plain data, as JSON holds it, against a method's declared inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from common.months import months_between
from common.spreadsheets import MAX_PROBLEMS
from common.spreadsheets.text import quoted
from common.wording import listed, listed_months
from ratemaking.errors import CannotCalculate
from ratemaking.methods.inputs import MOST_ROWS, Input, Rows, Unusable, Value
from ratemaking.steps import Source

Declared = Sequence[Input | Rows]
# Where each value came from, by its path: `core_fee`, `prices[3].date`.
Sources = Mapping[str, Source]


@dataclass(frozen=True)
class Problem:
    path: str
    message: str

    @property
    def key(self) -> str:
        """The input, or the table, that is at fault."""
        return self.path.partition("[")[0]


class BadInputs(CannotCalculate):
    def __init__(self, *problems: Problem) -> None:
        self.problems = problems[:MAX_PROBLEMS]
        super().__init__("\n".join(f"{p.path}: {p.message}" for p in self.problems))


@dataclass(frozen=True)
class Record:
    """The inputs outside any table, or one row of a table."""

    # What precedes a key in the path of a value: nothing, or `prices[3].`
    path: str = ""
    values: dict[str, Value] = field(default_factory=dict)
    tables: dict[str, list["Record"]] = field(default_factory=dict)


def read_inputs(declared: Declared, data: object, sources: Sources) -> Record:
    """Convert plain data to typed values, or raise `BadInputs` with every problem."""
    if not isinstance(data, Mapping):
        raise BadInputs(Problem("inputs", "The inputs must be an object of names and values."))
    reader = _Reader(sources)
    record = reader.record(declared, flattened(data), "", "")
    if reader.problems:
        raise BadInputs(*reader.problems)
    return record


def flattened(data: Mapping[str, object]) -> dict[str, object]:
    """Turn inputs that are nested under a part's key into keys that are prefixed with it."""
    flat: dict[str, object] = {}
    for key, value in data.items():
        nested = value if isinstance(value, Mapping) else {}
        flat |= {f"{key}.{name}": inner for name, inner in nested.items()} or {key: value}
    return flat


class _Reader:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.problems: list[Problem] = []

    def record(self, declared: Declared, data: Mapping[str, object], path: str, of: str) -> Record:
        record = Record(path)
        known = [item.key for item in declared]
        for key in [key for key in data if key not in known][:MAX_PROBLEMS]:
            self._refuse(f"{path}{key:.60}", f"{quoted(key)} is not among {listed(known)}.")
        for item in declared:
            if isinstance(item, Rows):
                record.tables[item.key] = self._table(item, data.get(item.key))
                continue
            try:
                if (value := _value(item, data.get(item.key))) is not None:
                    record.values[item.key] = value
            except Unusable as fault:
                self._refuse(path + item.key, f"{item.label}{of} {fault}")
        return record

    def _table(self, table: Rows, data: object) -> list[Record]:
        if data is None or data == []:
            if table.required:
                self._refuse(table.key, f"The table “{table.label}” has no rows. Fill it in.")
            return []
        if not isinstance(data, list) or not all(isinstance(row, Mapping) for row in data):
            self._refuse(table.key, f"The table “{table.label}” must be a list of objects.")
            return []
        if len(data) > MOST_ROWS:
            self._refuse(table.key, f"The table “{table.label}” has over {MOST_ROWS:,} rows.")
            return []
        before, columns = len(self.problems), list(table.columns)
        for place, column in enumerate(columns):
            needed = column.required and not column.default and column not in table.naming
            if needed and len(data) > 1 and all(row.get(column.key) in (None, "") for row in data):
                words = f"The column “{column.label}” of “{table.label}” is empty. Fill it in."
                self._refuse(table.key, words)
                columns[place] = replace(column, required=False)
        rows = [
            self.record(columns, row, f"{table.key}[{n}].", _which(table, row, n))
            for n, row in enumerate(data)
        ]
        if len(self.problems) == before:
            self._order(table, rows)
        return rows

    def _order(self, table: Rows, rows: list[Record]) -> None:
        first, seen = table.columns[0].key, set()
        for row in rows:
            name = table.name_of(row.values)
            if name.casefold() in seen:
                message = f"The table “{table.label}” has {name} twice. Keep one row for it."
                self._refuse(row.path + first, message)
            seen.add(name.casefold())
        if days := {day for row in rows if isinstance(day := row.values[first], date)}:
            rows.sort(key=lambda row: str(row.values[first]))
        if table.consecutive and (gaps := set(months_between(min(days), max(days))) - days):
            message = f"The table “{table.label}” has no row for {listed_months(gaps)}. Add it."
            self._refuse(table.key, message)

    def _refuse(self, path: str, message: str) -> None:
        source = self.sources.get(path)
        self.problems.append(
            Problem(path, f"{message} See {source}." if source and source.cell else message)
        )


def _value(item: Input, raw: object) -> Value | None:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float | Decimal | None):
        raise Unusable("must be one number or one piece of text.")
    text = "" if raw is None else str(raw).strip()
    if not text and item.required and not item.default:
        raise Unusable("is missing.")
    return item.read(text) if text else None


def _which(table: Rows, row: Mapping[str, object], index: int) -> str:
    """Which row a message is about: by its name, if that can be read."""
    try:
        values = {column.key: _value(column, row.get(column.key)) or "" for column in table.naming}
    except Unusable:
        return f" in row {index + 1} of “{table.label}”"
    return f" for {table.name_of(values)}"
