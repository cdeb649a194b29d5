"""The conditions that a draft method must meet before it can be approved."""

from collections.abc import Iterator

from accounts.profile.mechanisms import Mechanism
from filings.rates.defined.models import MethodDraft, versions_of
from filings.rates.defined.trials import try_out
from filings.rates.fitting import misfits
from filings.rates.mechanisms import mechanisms_of, with_customers
from ratemaking.methods.inputs import Figure
from ratemaking.methods.method import Method


def obstacles(draft: MethodDraft) -> list[str]:
    """List, in sentences, whatever keeps a draft from being approved."""
    outline = draft.outline
    trial = try_out(outline)
    if not trial.method:
        return ["The method has errors. Each is shown at its place in the editor."]
    found = [
        f"The example “{outcome.example.title}” does not pass."
        for outcome in trial.outcomes
        if not outcome.passed
    ]
    if not trial.outcomes:
        found.append("The method needs at least one worked example.")
    if not draft.follows and versions_of(draft.commission, outline.key).exists():
        found.append(f"Another method has the key “{outline.key}”. Give this one its own.")
    for mechanism in mechanisms_of(draft.commission).filings:
        if mechanism.defined and mechanism.method == outline.key and not mechanism.retired:
            found += (
                f"It does not agree with the mechanism “{mechanism.title}”. {words}"
                for words in _disagreements(draft, mechanism, trial.method)
            )
    return found


def _disagreements(draft: MethodDraft, mechanism: Mechanism, method: Method) -> Iterator[str]:
    unit = draft.commission.profile.volume_unit
    if found := misfits(mechanism, with_customers(mechanism, method), unit):
        yield from (each.words for each in found)
        return
    before = {item.key: item for item in draft.follows.method.inputs} if draft.follows else {}
    for key in mechanism.fixed:
        old, new = before.get(key), method[key]
        if isinstance(old, Figure) and isinstance(new, Figure) and old.measure != new.measure:
            yield f"The mechanism fixes the value of “{new.label}”, whose unit would change."
