"""Fields such as `{jellico.factor}`, by which text refers to a figure without retyping it."""

from common.fields import fields_in, fill, unknown_fields
from common.refusals import Refused
from common.wording import listed
from ratemaking.notation import shown, written
from ratemaking.steps import Step, Workpaper

# For a sentence that gives the direction in words: `overstated by {… unsigned}`.
UNSIGNED = " unsigned"
_OWN_AMOUNT = "amount"


def field(step: Step, *, unsigned: bool = False) -> str:
    """Write the field that refers to a figure, such as `{jellico.factor}`."""
    return f"{{{step.key}{UNSIGNED * unsigned}}}"


def direction_field(step: Step, choices: str) -> str:
    """Write `{key lowers/raises}`: the first for a negative figure, and else the second."""
    return f"{{{step.key} {choices}}}"


def with_figures(text: str, paper: Workpaper) -> str:
    """Replace each field in a text with the figure's current value."""
    return fill(text, _values(text, paper))


def with_own_amount(text: str, amount: Step | None) -> str:
    """Name a finding's own amount: `{amount}` has no sign, and `{amount a/b}` is its direction."""
    if not amount:
        return text
    named = (name.partition(" ") for name in fields_in(text))
    own = {
        f"{key} {how}".strip(): direction_field(amount, how or UNSIGNED.strip())
        for key, _, how in named
        if key == _OWN_AMOUNT
    }
    return fill(text, own)


def require_known_figures(text: str, paper: Workpaper, form_field: str | None = None) -> None:
    """Refuse a text that refers to a figure that is not in the workpaper."""
    if unknown := unknown_fields(text, _values(text, paper)):
        raise Refused(f"This audit has no figure called {listed(unknown)}.", field=form_field)


def _values(text: str, paper: Workpaper) -> dict[str, str]:
    values = {}
    for name in fields_in(text):
        key, _, how = name.partition(" ")
        if not (step := paper.steps.get(key)):
            continue
        if not how:
            values[name] = shown(step)
        elif f" {how}" == UNSIGNED:
            values[name] = written(abs(step.value), step.unit, places=step.places)
        elif len(choices := how.split("/")) == 2:
            values[name] = choices[step.value >= 0].strip()
    return values
