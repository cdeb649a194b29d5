"""The order of results, the closest results, and what the page and the API say of them."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest

from accounts.models import Commission
from accounts.utilities import revise_utility
from dockets.following.alerts import _concerns
from dockets.models import Subscription
from dockets.sealing import seal
from dockets.search.finding import Search
from dockets.search.index import index_document, index_page
from tests.dockets.papers import enter, new_docket, pdf
from tests.world import day, read, visitor

CITATIONS = Path(__file__).parents[1] / "cases/documents/citations.txt"
FILLER = "The company shall furnish service under these terms. "


def add(world, title, text, on="2020-01-01", **place):
    page = {"kind": "sheet", "title": title, "text": text, "url": "/", "day": day(on)}
    index_page(f"page:{title}", commission=world.commission, **page | place)


def found(q, **options):
    search = Search(q, **options)
    return [hit.title for hit in search.hits(search.results().ids[:10])]


def page(**asked):
    return " ".join(visitor().get(f"/search/?{urlencode(asked)}").content.decode().split())


def api(**asked):
    return visitor().get("/api/v1/search/", asked).json()


def test_every_match_is_ranked_however_old(world):
    add(world, "Often", "Easement. " * 5 + FILLER * 3, "2001-01-01")
    add(world, "Together", f"Pipeline easement. {FILLER * 3}", "2002-01-01")
    add(world, "Easement", FILLER * 3, "2003-01-01")
    add(world, "Latest", f"Easement. {FILLER * 30}", "2030-01-01")
    for n in range(520):
        add(world, f"Sheet {n}", f"Easement. {FILLER * 3} Pipeline.")
    assert found("easement")[:2] == ["Often", "Easement"]
    assert found("pipeline easement")[0] == "Together"
    assert found("easement", newest_first=True)[0] == "Latest"
    results = Search("easement").results()
    assert (len(results.ids), results.more) == (524, False)
    assert results.counts.years == {2001: 1, 2002: 1, 2003: 1, 2020: 520, 2030: 1}


def test_a_filter_reaches_past_the_closest_matches_that_it_rules_out(world, monkeypatch):
    monkeypatch.setattr("dockets.search.ranking.CLOSEST", 4)
    for n in range(6):
        add(world, f"Sheet {n}", "Pipeline easement")
    add(world, "Theirs", "Pipeline", utility=world.utility)
    assert found("pipeline easement survey", match="best", utility=world.utility) == ["Theirs"]
    assert Search("pipeline easement survey", match="best").results().more


def test_the_closest_results_follow_and_strict_things_stay_strict(world):
    docket = new_docket(world)
    enter(world, docket, f"Interest on the refund is compounded. {FILLER}", title="All")
    most = enter(world, docket, f"The refund bears interest. {FILLER}", title="Most")
    enter(world, docket, f"Interest of the public. {FILLER}", title="One")
    enter(world, docket, FILLER, title="None")
    words = "refund interest compounded"

    shown = read(None, f"/search/?q={words}")
    assert re.search("1 result with every word.*All.*the closest results.*Most.*One", shown, re.S)
    assert [hit["title"] for hit in api(q=words)["results"]] == ["All"]
    assert [hit["title"] for hit in api(q=words, match="best")["results"]] == ["All", "Most", "One"]
    assert found(f"{words} -public", match="best") == ["All", "Most"]
    assert found("one refund -public", match="best") == found("refund -public", match="best")
    assert not _concerns(Subscription(search="q=most -bears"), most)
    assert found('"bears interest" compounded', match="best") == ["Most"]
    assert "No results." in read(None, '/search/?q="interest refund"')
    assert "Type at least one word" in read(None, "/search/?q=-refund")
    assert b"Most" not in visitor().get(f"/search/feed.atom?q={words}&match=best").content
    assert not _concerns(Subscription(search=f"q={words}&match=best"), most)

    question = "Could you tell me, " * 30 + "how is the interest on a refund compounded?"
    assert re.search("3 closest results.*All.*Most", read(None, f"/search/?q={question}"), re.S)


def test_a_hit_names_the_page_of_its_best_passage_and_opens_the_reader_there(world):
    entry = enter(world, new_docket(world), pdf("Words"), name="a.pdf", title="Testimony of Lee")
    pages = [FILLER * 50] * 30
    pages[1] += "A refund."
    pages[20] += "Interest."
    pages[22], pages[23] = "", f"{FILLER * 9} The refund bears interest. {FILLER * 9}"
    pages[27] += "It was pre-filed."
    document = entry.documents.get()
    index_document(document, "\f".join(pages))

    for q, number in {"lee interest refund": 24, "prefiled": 28}.items():
        (hit,) = api(q=q)["results"]
        assert hit["page_number"] == number
        assert hit["reader"].endswith(document.get_reader_url(number, q))
    shown = page(q="interest refund")
    assert "<mark>refund</mark> bears <mark>interest</mark>" in shown and "page 24 of" in shown
    assert document.get_reader_url(24, "interest refund").replace("&", "&amp;") in shown
    assert "<mark>pre-filed</mark>" in page(q="prefiled")


def test_citations_names_and_long_tables_are_found(world):
    docket = new_docket(world, utility=world.utility)
    enter(world, docket, CITATIONS.read_text(), title="Cites")
    enter(world, docket, "Fee 0.00 " * 400 + "Penalty waived 0.00 refund", title="Zeros")
    queries = ["18 CFR 154.403", "TCA", "L.L.C. tamarind", "1220-04-07-.03", "96B", "prefiled"]
    queries += ["odell", "munoz", "ATT", "Decision 16-10-004", "D.07-01-024", "email", "1500"]
    assert [q for q in queries if found(q) != ["Cites"]] == []
    assert found('"penalty waived 0.00"') == ["Zeros"]
    assert found('"waived penalty"') == found('"refund zeros"') == []
    year, serial = docket.number.split("-")
    for number in (f"{year}-{int(serial)}", f"{year}{serial}", f"Docket No. 20{year}-{serial}"):
        assert found(f"{number} refund") == ["Zeros"], number

    add(world, "Old", "Gasco Distribution Systems sold its plant.")
    assert found("navitas plant") == []
    names = {"short_name": "NavGas", "former_names": "Gasco Distribution Systems, Inc."}
    revise_utility(world.utility, names, by=world.administrator)
    assert found("navgas plant") == found("Navitas Gas plant") == ["Old"]
    assert found("navgas penalty") == found("gasco distribution systems penalty") == ["Zeros"]


def test_a_correction_comes_only_from_what_is_public(world):
    docket = new_docket(world, utility=world.utility)
    entries = [enter(world, docket, "The tariffs of Zeppelin") for _ in range(2)]
    assert api(q="Navitis tarrifs")["correction"] == "Navitas tariffs"
    assert api(q="tariff zeppelin")["correction"] is None
    for entry in entries:
        assert '">zeppelin</a>?' in page(q="zepelin")
        seal(entry.documents.get(), reason="Confidential.", by=world.clerk)
    assert "zeppelin" not in page(q="zepelin").lower()


@pytest.mark.once_on_sqlite
def test_counts_narrow_a_search_and_a_docket_has_its_own_box(world):
    Commission.objects.create(slug="ky", profile_text=world.commission.profile_text)
    ours, theirs = new_docket(world, utility=world.utility), new_docket(world)
    enter(world, ours, "Easement", title="Ours", kind="report")
    enter(world, theirs, "Easement", title="Theirs")
    enter(world, theirs, "Easement", title="Theirs too")

    counts = re.findall(
        r'href="\?([^"]*)">([^<]*)</a> <span class="quiet">(\d+)', page(q="easement")
    )
    year = str(ours.opened_on.year)
    expected = [("Navitas", "1"), ("Motion", "2"), ("Report", "1"), (year, "3")]
    assert [each[1:] for each in counts] == expected
    for link, _, count in counts:
        assert f"{count} result" in read(None, f"/search/?{link.replace('&amp;', '&')}")

    docket_page = visitor().get(ours.get_absolute_url()).content.decode()
    box = dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', docket_page))
    inside = page(q="easement", **box)
    assert "Ours" in inside and "Theirs" not in inside
    header = docket_page.partition("</header>")[0]
    assert '<input type="hidden" name="commission" value="tn">' in header
    assert 'href="/tn/dockets/"' in inside and 'href="/tn/dockets/"' not in page(q="easement")
    assert api(q="easement", docket=theirs.number)["count"] == 2
    assert "There is no docket 1-1." in page(q="easement", docket="1-1")


@pytest.mark.once_on_sqlite
def test_the_page_shows_users_words_as_text_and_keeps_its_filters(world):
    markup = '<b id="x">'
    world.utility.name = world.utility.short_name = f"Gas {markup}"
    world.utility.save()
    entry = enter(
        world, new_docket(world, utility=world.utility), f"{markup} Easement", title=markup
    )

    shown = page(q="easement", utility=world.utility.pk, kind=entry.kind, since="2001-02-03")
    assert markup not in shown
    assert (
        f'href="{entry.documents.get().get_reader_url(None, "easement")}"'.replace("&", "&amp;")
        in shown
    )
    assert f'<option value="{world.utility.pk}" selected>Gas &lt;b' in shown
    assert f'<option value="{entry.kind}" selected>' in shown
    assert 'name="since" value="2001-02-03"' in shown

    refused = page(q="easement", since=markup)
    assert markup not in refused
    assert 'name="since" aria-invalid="true"' in refused
