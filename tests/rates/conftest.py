from dataclasses import dataclass
from datetime import date
from functools import cache

import pytest

from accounts.models import User, Utility
from common.pdf.rendering import render_pdf
from demo.california.book import LOADED_ON, load_book
from demo.manitoba.application import set_up_centra
from demo.rate_filings.tennessee import set_up_stones_river
from demo.stage import Stage


@dataclass
class Company:
    stage: Stage
    utility: Utility
    filer: User


@cache
def _blank_pdf():
    return render_pdf('<html lang="en"><title>Blank</title>')


@pytest.fixture
def unprinted(monkeypatch):
    """For tests that file several letters and read none of their PDFs."""
    for module in ("rates.printing", "advice.package", "advice.papers"):
        monkeypatch.setattr(f"filings.{module}.render_pdf", lambda html: _blank_pdf())


@pytest.fixture
def socalgas(db):
    stage = Stage.set_up("ca")
    with stage.on(LOADED_ON):
        utility = load_book(stage)
        return Company(stage, utility, stage.appoint_filer(utility))


@pytest.fixture
def centra(db):
    stage = Stage.set_up("mb")
    with stage.on(date(2016, 7, 4)):
        return Company(stage, *set_up_centra(stage))


@pytest.fixture
def stones_river(world):
    world.load_rates()
    with world.stage.on(date(2017, 7, 3)):
        return Company(world.stage, *set_up_stones_river(world.stage, date(2017, 7, 1)))
