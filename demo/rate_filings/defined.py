"""A constructed rider that one member of staff defines on the site, and another approves."""

from datetime import date
from pathlib import Path

from msgspec.structs import replace

from accounts.models import Industry
from demo.stage import Stage
from filings.rates.defined.approving import approve_draft
from filings.rates.defined.drafting import start_draft, submit_draft
from filings.rates.defined.mechanisms import add_mechanism, suggested
from filings.rates.defined.outlines import Outline
from ratemaking.methods.definitions import read_definition

_AUTHORITY = "a constructed order of the demonstration"


def define_pipe_replacement(stage: Stage) -> None:
    text = (Path(__file__).parent / "pipe_replacement.toml").read_text(encoding="utf-8")
    commission = stage.commission
    with stage.on(date(2023, 9, 12)):
        draft = start_draft(commission, Outline.of(read_definition(text)), by=stage.auditor)
        submit_draft(draft, by=stage.auditor)
        version = approve_draft(
            draft,
            digest=draft.digest,
            authority=_AUTHORITY,
            effective_on=date(2024, 1, 1),
            by=stage.manager,
        )
        mechanism = suggested(commission, version.method, Industry.GAS, defined=True)
        add_mechanism(commission, replace(mechanism, every=12, lead_days=30), by=stage.manager)
