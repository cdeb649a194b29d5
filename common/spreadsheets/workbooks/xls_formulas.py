"""Writes out the formulas of an xls workbook, which it keeps in postfix code ([MS-XLS] 2.5.198)."""

import struct
from dataclasses import dataclass, field

from common.spreadsheets.grid import column_letter
from common.spreadsheets.workbooks.marks import Position

_OPERATORS = dict(enumerate(["+", "-", "*", "/", "^", "&", "<", "<=", "=", ">=", ">", "<>"], 3))
_AFFIXES = {0x12: "+{}", 0x13: "-{}", 0x14: "{}%", 0x15: "({})"}
_MISSING, _TEXT, _ATTRIBUTE, _BOOLEAN, _INTEGER, _NUMBER = 0x16, 0x17, 0x19, 0x1D, 0x1E, 0x1F
_FIXED_CALL, _CALL, _NAME, _LINKED_NAME = 0x21, 0x22, 0x23, 0x39
_CELL, _RANGE, _OFFSET_CELL, _OFFSET_RANGE = 0x24, 0x25, 0x2C, 0x2D
_SHEET_CELL, _SHEET_RANGE = 0x3A, 0x3B
_CHOOSE_TABLE, _SUM_OF_ONE = 0x04, 0x10
_CALL_BY_NAME = 255
_ROWS, _COLUMNS = 65536, 256
# fmt: off
# The functions that always take the same number of arguments, which the code leaves out.
_FIXED = {
    2: ("ISNA", 1), 3: ("ISERROR", 1), 10: ("NA", 0), 20: ("SQRT", 1), 21: ("EXP", 1),
    22: ("LN", 1), 24: ("ABS", 1), 25: ("INT", 1), 26: ("SIGN", 1), 27: ("ROUND", 2),
    30: ("REPT", 2), 31: ("MID", 3), 32: ("LEN", 1), 33: ("VALUE", 1), 34: ("TRUE", 0),
    35: ("FALSE", 0), 38: ("NOT", 1), 39: ("MOD", 2), 48: ("TEXT", 2), 63: ("RAND", 0),
    65: ("DATE", 3), 67: ("DAY", 1), 68: ("MONTH", 1), 69: ("YEAR", 1), 74: ("NOW", 0),
    76: ("ROWS", 1), 77: ("COLUMNS", 1), 112: ("LOWER", 1), 113: ("UPPER", 1),
    114: ("PROPER", 1), 118: ("TRIM", 1), 126: ("ISERR", 1), 127: ("ISTEXT", 1),
    128: ("ISNUMBER", 1), 129: ("ISBLANK", 1), 131: ("N", 1), 140: ("DATEVALUE", 1),
    212: ("ROUNDUP", 2), 213: ("ROUNDDOWN", 2), 221: ("TODAY", 0), 285: ("FLOOR", 2),
    288: ("CEILING", 2), 337: ("POWER", 2), 346: ("COUNTIF", 2), 347: ("COUNTBLANK", 1),
}
_FUNCTIONS = {number: name for number, (name, _) in _FIXED.items()} | {
    0: "COUNT", 1: "IF", 4: "SUM", 5: "AVERAGE", 6: "MIN", 7: "MAX", 8: "ROW", 9: "COLUMN",
    11: "NPV", 28: "LOOKUP", 29: "INDEX", 36: "AND", 37: "OR", 56: "PV", 57: "FV", 59: "PMT",
    64: "MATCH", 78: "OFFSET", 100: "CHOOSE", 101: "HLOOKUP", 102: "VLOOKUP", 115: "LEFT",
    116: "RIGHT", 120: "SUBSTITUTE", 124: "FIND", 125: "CELL", 148: "INDIRECT", 169: "COUNTA",
    183: "PRODUCT", 197: "TRUNC", 220: "DAYS360", 228: "SUMPRODUCT", 336: "CONCATENATE",
    344: "SUBTOTAL", 345: "SUMIF",
}
# fmt: on


@dataclass
class Links:
    """The lists that a workbook's formulas refer to by number."""

    sheets: list[str]
    names: list[str] = field(default_factory=list)
    # A linked workbook, and a sheet if the link is to one sheet of this workbook.
    targets: list[tuple[int, int | None]] = field(default_factory=list)
    # The names in each linked workbook. An add-in's functions, such as EOMONTH, are among them.
    linked_names: list[list[str]] = field(default_factory=list)


def read_text(data: bytes, length: int) -> str:
    """Reads a text whose first byte says whether its characters take one byte or two."""
    if data[0] & 1:
        return data[1 : 1 + 2 * length].decode("utf-16-le", "replace")
    return data[1 : 1 + length].decode("latin-1")


def formula_text(code: bytes, at: Position, links: Links, *, is_shared: bool = False) -> str:
    """Returns a formula in Excel's notation, or "" if any part of it is not understood."""
    try:
        return _Decoder(code, at, links, is_shared).text()
    except (LookupError, ValueError, struct.error):
        return ""


class _Decoder:
    def __init__(self, code: bytes, at: Position, links: Links, is_shared: bool) -> None:
        self._code, self._at, self._links, self._is_shared = code, at, links, is_shared
        self._next = 0
        self._stack: list[str] = []

    def text(self) -> str:
        while self._next < len(self._code):
            [kind] = self._take("B")
            # From 0x20 on, each kind comes in three classes that are written alike.
            self._step(kind if kind < 0x20 else kind & 0x1F | 0x20)
        [text] = self._stack
        return text

    def _take(self, layout: str) -> tuple[int, ...]:
        values = struct.unpack_from(f"<{layout}", self._code, self._next)
        self._next += struct.calcsize(f"<{layout}")
        return values

    def _pop(self, count: int) -> list[str]:
        return [self._stack.pop() for _ in range(count)][::-1]

    def _step(self, kind: int) -> None:
        if kind in _OPERATORS:
            self._stack.append(_OPERATORS[kind].join(self._pop(2)))
        elif kind in _AFFIXES:
            self._stack.append(_AFFIXES[kind].format(self._stack.pop()))
        elif kind == _ATTRIBUTE:
            flags, count = self._take("BH")
            if flags & _CHOOSE_TABLE:
                self._take(f"{count + 1}H")
            if flags & _SUM_OF_ONE:
                self._call("SUM", 1)
        elif kind == _FIXED_CALL:
            self._call(*_FIXED[self._take("H")[0]])
        elif kind == _CALL:
            count, number = self._take("BH")
            if number == _CALL_BY_NAME:
                self._call(self._stack.pop(-count).removeprefix("[]"), count - 1)
            else:
                self._call(_FUNCTIONS[number], count)
        else:
            self._stack.append(self._operand(kind))

    def _call(self, name: str, count: int) -> None:
        self._stack.append(f"{name}({','.join(self._pop(count))})")

    def _operand(self, kind: int) -> str:
        if kind == _MISSING:
            return ""
        if kind == _TEXT:
            length, flags = self._take("2B")
            text = read_text(self._code[self._next - 1 :], length)
            self._next += length * (1 + (flags & 1))
            return '"{}"'.format(text.replace('"', '""'))
        if kind == _BOOLEAN:
            return "TRUE" if self._take("B")[0] else "FALSE"
        if kind in (_INTEGER, _NUMBER):
            return repr(self._take("H" if kind == _INTEGER else "d")[0])
        if kind == _NAME:
            return self._links.names[self._take("I")[0] - 1]
        if kind == _LINKED_NAME:
            target, number = self._take("HI")
            return "[]" + self._links.linked_names[self._links.targets[target][0]][number - 1]
        if kind in (_SHEET_CELL, _SHEET_RANGE):
            _, sheet = self._links.targets[self._take("H")[0]]
            name = "[]" if sheet is None else self._links.sheets[sheet].replace("'", "''")
            return f"'{name}'!{self._reference(kind == _SHEET_RANGE, self._is_shared)}"
        if kind in (_CELL, _RANGE, _OFFSET_CELL, _OFFSET_RANGE):
            return self._reference(kind in (_RANGE, _OFFSET_RANGE), kind >= _OFFSET_CELL)
        raise LookupError(kind)

    def _reference(self, is_range: bool, is_offset: bool) -> str:
        count = 1 + is_range
        rows, columns = self._take(f"{count}H"), self._take(f"{count}H")
        return ":".join(self._corner(*at, is_offset) for at in zip(rows, columns, strict=True))

    def _corner(self, row: int, column: int, is_offset: bool) -> str:
        row_moves, column_moves = column & 0x8000, column & 0x4000
        if is_offset:
            row += self._at[0] - 1 if row_moves else 0
            column += self._at[1] - 1 if column_moves else 0
        letters = column_letter(column % _COLUMNS + 1)
        return f"{'' if column_moves else '$'}{letters}{'' if row_moves else '$'}{row % _ROWS + 1}"
