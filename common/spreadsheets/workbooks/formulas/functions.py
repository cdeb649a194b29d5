"""Says how far the library's result for a formula can be relied on."""

import re

from common.spreadsheets.workbooks.formulas.notation import Formula, Reference, Token, is_call
from common.spreadsheets.workbooks.marks import Position


def _calls(names: str) -> frozenset[str]:
    return frozenset(f"{name}(" for name in names.split())


ROUNDING = _calls("ROUND ROUNDUP ROUNDDOWN TRUNC INT")
DATES = _calls("DATE DAY MONTH YEAR EDATE EOMONTH DAYS")
# Their results depend on when or where the workbook is opened.
VOLATILE = _calls("TODAY NOW RAND RANDBETWEEN RANDARRAY CELL INFO")
# These turn numbers into text, which each program and each locale does in its own way.
WORDING = _calls("TEXT CONCATENATE CONCAT LEFT RIGHT MID UPPER LOWER TRIM") | {"&"}
COMPARISONS = frozenset({"=", "<>", "<", ">", "<=", ">="})
_OF_RANGES = _calls(
    "SUM SUMIF SUMIFS SUMPRODUCT PRODUCT AVERAGE AVERAGEIF AVERAGEIFS MIN MAX COUNT COUNTA COUNTIF "
    "COUNTIFS VLOOKUP HLOOKUP INDEX MATCH"
)
# The tests compare each of these with LibreOffice. Any other can confirm a result, not refute it.
TRUSTED = (
    ROUNDING
    | DATES
    | (WORDING - {"&"})
    | _OF_RANGES
    | _calls("IF IFS IFERROR IFNA AND OR NOT TRUE FALSE CHOOSE ABS SIGN POWER N")
    | _calls("ISBLANK ISNUMBER ISTEXT ISERROR ISNA")
)
_PLAIN = re.compile(r'".*"|[-+*/^&%(),]|[<>=]+|TRUE|FALSE|[\w.]+\(', re.DOTALL)


def is_plain(formula: Formula) -> bool:
    """Tells whether a formula has only references, constants, operators and calls."""
    return bool(formula) and all(_PLAIN.fullmatch(t) for t in formula if isinstance(t, str))


def untrusted_calls(formula: Formula) -> list[str]:
    return [str(token)[:-1] for token in formula if is_call(token) and token not in TRUSTED]


def may_count_blanks(formula: Formula) -> bool:
    """Tells whether a criterion can match empty cells, some of which the library passes over."""
    texts = [token for token in formula if isinstance(token, str)]
    return any(re.fullmatch(r"(?:SUM|COUNT|AVERAGE)IFS?\(", text) for text in texts) and any(
        text.startswith('"<>') or text in ('"="', '""') for text in texts
    )


def has_loose_range(formula: Formula, at: Position) -> bool:
    """Tells whether a range stands where one value is expected, which programs treat variously."""
    inside: list[Token] = []
    padded = ("", *formula, "")
    for before, token, after in zip(padded, formula, padded[2:], strict=False):
        if token == "(" or is_call(token):
            inside.append(token)
        elif token == ")":
            inside = inside[:-1]
        elif isinstance(token, Reference) and len(set(token.area(at))) > 1:
            is_argument = (before == "," or is_call(before)) and after in (",", ")")
            is_sought = is_call(before) and str(before).endswith(("LOOKUP(", "MATCH("))
            if is_argument and inside and inside[-1] in _OF_RANGES and not is_sought:
                continue
            if "SUMPRODUCT(" not in inside or "IF(" in inside[inside.index("SUMPRODUCT(") :]:
                return True
    return False


def near_misses(formula: Formula) -> list[Formula]:
    """Returns the formula as it might fall if its operands differed in their last binary digits."""
    variants = [_with_rounded_comparisons(formula)] if COMPARISONS.intersection(formula) else []
    if ROUNDING.intersection(formula):
        for nudge in (1e-7, -1e-7):
            pieces = [(t, nudge, "+") if t in ROUNDING else (t,) for t in formula]
            variants.append(tuple(token for piece in pieces for token in piece))
    return variants


def _with_rounded_comparisons(formula: Formula) -> Formula:
    """Rounds each compared difference, since spreadsheets take a tiny one for zero."""
    tokens: list[Token] = []
    # For each open parenthesis, where its latest operand begins, and whether that is compared.
    operands = [(0, False)]
    for token in (*formula, ","):
        if token in COMPARISONS or token in (",", ")"):
            start, is_compared = operands.pop() if operands else (0, False)
            if (is_compared or token in COMPARISONS) and {"+", "-", "SUM("} & set(tokens[start:]):
                tokens[start:] = ["ROUND(", *tokens[start:], ",", 6.0, ")"]
            if token != ")":
                operands.append((len(tokens) + 1, token != ","))
        elif token == "(" or is_call(token):
            operands.append((len(tokens) + 1, False))
        tokens.append(token)
    return tuple(tokens[:-1])
