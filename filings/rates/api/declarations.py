"""A method's declared inputs as JSON Schema."""

from common.api.fields import Schema
from common.api.shapes import DECIMAL, MONTH
from filings.rates.fields import label_with_unit
from ratemaking.methods.inputs import MOST_ROWS, Day, Figure, Input, Month, Name, Quarter, Rows
from ratemaking.methods.reading import Declared

_TEXT = {"type": "string"}
_ROWS = {"items": {"type": "object", "additionalProperties": _TEXT}, "maxItems": MOST_ROWS}
# What the inputs of any method look like. Those of a part may be nested under the part's key.
ANY_INPUTS = {
    "type": "object",
    "additionalProperties": {
        "type": ["string", "array", "object"],
        "additionalProperties": {"type": ["string", "array"], **_ROWS},
        **_ROWS,
    },
}


def schema_of(declared: Declared) -> Schema:
    """Describe a method's inputs as JSON Schema. A draft may be saved without the required ones."""
    needed = [i.key for i in declared if i.required and not (isinstance(i, Input) and i.default)]
    return {
        "type": "object",
        "properties": {item.key: _described(item) for item in declared},
        "required": needed,
        "additionalProperties": False,
    }


def _described(item: Input | Rows) -> Schema:
    words = {"description": item.help} if item.help else {}
    if isinstance(item, Rows):
        rows = {"type": "array", "items": schema_of(item.columns), "maxItems": MOST_ROWS}
        return {"title": item.label, **rows, **words}
    default = {"default": item.default} if item.default else {}
    return {"title": label_with_unit(item), **_kind(item), **words, **default}


def _kind(item: Input) -> Schema:
    match item:
        case Figure():
            return DECIMAL
        case Month():
            return MONTH
        case Day():
            return _TEXT | {"format": "date"}
        case Quarter():
            return _TEXT | {"pattern": "^[0-9]{4}Q[1-4]$"}
        case Name(choices=choices) if choices:
            return {**_TEXT, "enum": list(choices)}
    return _TEXT
