"""The slow path, which reads a long text file row by row and writes its figures plainly."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from pathlib import Path

from common.spreadsheets.completion import year_position
from common.spreadsheets.delimited import line_of
from common.spreadsheets.figures import places
from common.spreadsheets.grid import Line
from common.spreadsheets.headings import Headings
from common.spreadsheets.limits import MAX_LABELS, MAX_PROBLEMS, TOO_MANY_LABELS
from common.spreadsheets.long.analysis import Label
from common.spreadsheets.long.head import Head, open_text
from common.spreadsheets.problems import Place, Unreadable
from common.spreadsheets.records import Record, find_records
from common.spreadsheets.review import Review
from common.spreadsheets.values import Values

_REMEMBERED = 100_000
_TITLES_KEPT = 10


class Copier:
    """Applies the table reader's rules to each row, remembering the labels and figures seen."""

    def __init__(self, head: Head, labels: list[str], headings: Headings, review: Review) -> None:
        self._head, self._headings, self._review = head, headings, review
        self._values = Values(head.records, headings.spec, review)
        at = {column.key: position - 1 for position, column in head.mapped.items()}
        self._labels = {key: at[key] for key in labels if key in at}
        if year := year_position(head.block):
            self._labels["year"] = year - 1
        others = {key: index for key, index in at.items() if key not in labels}
        self._figures = {k: n for k, n in others.items() if headings.spec[k].kind.is_figure}
        self._texts = {key: n for key, n in others.items() if key not in self._figures}
        self._plain: list[tuple[int, dict[str, str]]] = [(n, {}) for n in self._figures.values()]
        self._numbers: dict[Label, str] = {}
        self._titles = dict(head.block.preamble)
        self._first = {record.line: record for record in head.records}
        self.columns = ["label", *self._texts, *self._figures]
        # The first record with each label. A row's `label` is its place in this list.
        self.labelled: list[Record] = []
        self.most_places = 0

    def rows(self, path: Path) -> Iterator[list[str]]:
        """Yield each row of data as plain text, in the order of `columns`."""
        head, width = self._head, self._head.width
        labels, texts = list(self._labels.values()), list(self._texts.values())
        number = head.block.heading_line
        with open_text(path, head.encoding) as file:
            reader = csv.reader(file, delimiter=head.separator, skipinitialspace=True)
            try:
                next(islice(reader, number + head.declares_separator - 1, None))
                lines = reader.line_num
                for fields in reader:
                    number += 1
                    lines += 1
                    if lines != reader.line_num:
                        lines = reader.line_num
                        self._check_line_breaks(fields)
                    if len(fields) == width and all(_is_name(fields[n]) for n in texts):
                        try:
                            row = [self._numbers[tuple([fields[n] for n in labels])]]
                            row += [fields[n] for n in texts]
                            row += [plain[fields[n]] for n, plain in self._plain]
                        except KeyError:
                            pass
                        else:
                            yield row
                            continue
                    yield from self._read(number, fields)
                    if len(self._review.problems) >= MAX_PROBLEMS:
                        raise Unreadable(
                            "The file has too many errors, so later rows were not checked.",
                            Place(row=number),
                        )
            except csv.Error as error:
                message = "A quotation mark is never closed, or a cell is far too long."
                raise Unreadable(f"{message} Correct this row.", Place(row=number + 1)) from error
            except _SwallowedRows as error:
                message = "A quotation mark is not closed within its row. Correct this row."
                raise Unreadable(message, Place(row=number)) from error

    def _check_line_breaks(self, fields: list[str]) -> None:
        """Tell a stray quotation mark, which swallows whole rows, from a multiline address."""
        for field in fields:
            if "\n" in field and field.count(self._head.separator) >= self._head.width - 1:
                raise _SwallowedRows

    def _read(self, number: int, fields: list[str]) -> Iterator[list[str]]:
        head, line = self._head, line_of(fields)
        if not line or self._is_headings(line):
            return
        if max(line) > head.width:
            self._review.refuse(
                f"The row has {len(fields)} values, but there are {head.width} headings. Put "
                "quotes around any value that contains the separator, or remove what is extra.",
                Place(row=number),
            )
            return
        if number in head.block.lines or number == head.block.heading_line + 1:
            record = self._first.get(number)
        else:
            block = replace(head.block, lines={number: line}, preamble=self._titles)
            record = next(find_records(block, head.mapped, self._headings, self._review), None)
        if record is None:
            self._keep_title(number, line)
        else:
            yield self._row(record, fields + [""] * (head.width - len(fields)))

    def _is_headings(self, line: Line) -> bool:
        return all(self._headings.column_of(line.get(n)) is c for n, c in self._head.mapped.items())

    def _keep_title(self, number: int, line: Line) -> None:
        """Keep a title, which may name the group of the rows below it, and forget known labels."""
        spec = self._headings.spec
        if spec.group and spec.group.key not in self._labels and len(line) <= 2:
            self._titles = dict(list(self._titles.items())[-_TITLES_KEPT:]) | {number: line}
            self._numbers.clear()

    def _row(self, record: Record, fields: list[str]) -> list[str]:
        label = tuple(fields[n] for n in self._labels.values())
        if label not in self._numbers:
            if len(self.labelled) == MAX_LABELS:
                raise Unreadable(TOO_MANY_LABELS)
            self._numbers[label] = str(len(self.labelled))
            self.labelled.append(record)

        row = [self._numbers[label]]
        row += [str(self._values.cell(record, key) or "") for key in self._texts]
        for key, (index, plain) in zip(self._figures, self._plain, strict=True):
            if (text := plain.get(fields[index])) is None:
                before = len(self._review.problems)
                value = self._values.cell(record, key)
                text = f"{value:f}" if isinstance(value, Decimal) else ""
                if isinstance(value, Decimal):
                    self.most_places = max(self.most_places, places(value))
                if len(self._review.problems) == before and len(plain) < _REMEMBERED:
                    plain[fields[index]] = text
            row.append(text)
        return row


class _SwallowedRows(Exception):
    pass


def _is_name(text: str) -> bool:
    """Tell whether a text is usable as is: not blank, escaped, an error or a total's name."""
    return text.isdecimal() or (text[:1].isalnum() and "total" not in text.lower())
