"""A caller's query over a long table, which can share the pass that checks the table's cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from common.spreadsheets.long.database import literal

# The texts of a row's labeling columns, such as its division and month, as they are written.
Label = tuple[str, ...]


@dataclass(frozen=True)
class Analysis:
    """A query that needs some facts about each label, such as the price in that month.

    `query` reads a relation called `labeled`. It has each column of the table as text, each
    required figure again as a decimal called `<key>_value`, and the facts of the row's label.
    The query must ignore rows whose facts are NULL, and must return exactly one row.
    """

    # The name and the SQL type of each fact.
    columns: Mapping[str, str]
    facts: Mapping[Label, Sequence[object]]
    query: str

    def facts_query(self, joined_on: Sequence[str]) -> str:
        """Write the facts as a table in SQL, in which `position` numbers the labels."""
        rows = (
            ", ".join("NULL" if each is None else literal(each) for each in (n, *label, *facts))
            for n, (label, facts) in enumerate(self.facts.items())
        )
        types = {"position": "SMALLINT", **dict.fromkeys(joined_on, "VARCHAR"), **self.columns}
        names = ", ".join(f'"{name}"' for name in types)
        typed = ", ".join(f'"{name}"::{kind} AS "{name}"' for name, kind in types.items())
        return f"SELECT {typed} FROM (VALUES ({'), ('.join(rows)})) AS written({names})"


@dataclass(frozen=True)
class Analyzed:
    """The row that an analysis returned, by column name."""

    analysis: Analysis
    result: dict[str, Any]
