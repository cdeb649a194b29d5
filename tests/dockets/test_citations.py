"""The numbers that documents cite become links, and are listed on what they name."""

from importlib.resources import files
from types import SimpleNamespace

import pytest

from accounts.profile import parse_profile
from dockets.citations.numbers import Finder
from dockets.sealing import seal
from tests.dockets.papers import enter, new_docket
from tests.orders.acts import drafted, issued
from tests.tariffs.desk import ca  # noqa: F401
from tests.world import read, visitor

OTHER = SimpleNamespace(pk=2, name="Example Gas Company", short_name="EGC")


@pytest.mark.parametrize(
    ("profile", "text", "expected"),
    [
        ("tn", "TPUC Docket No. 18-00024, docket 16–25", "docket 18-24, docket 16-25"),
        ("tn", "Docket Nos. 1-1, 2-2 and\n3-3.", "docket 1-1, docket 2-2, docket 3-3"),
        ("tn", "as in 18-00024; DOCKET NO.\n10-00220", "docket 18-24, docket 10-220"),
        ("tn", "Dkt. 1800024, but not 1600025", "docket 18-24"),
        ("tn", "Proceeding A.15-07-014 or Docket A.15-07-014", "docket A-15-7-14"),
        ("tn", "Invoice No. 18-00024, 118-00024, 18-000245, 4-18-00024, ages 18-24", ""),
        ("tn", "this docket 3 times, the rate case 16-17, a showcase 18-24", ""),
        ("tn", "FERC Docket No. 18-00024; Kentucky PSC Case No. 18-00024", ""),
        ("tn", "Tennessee Regulatory Authority Docket No. 16-00025", "docket 16-25"),
        (
            "mb",
            "Board Order: 57/16, Orders No. 98/16 and 3/17",
            "order 57-16, order 98-16, order 3-17",
        ),
        ("mb", "Order 8/17/2016, in order 1/16 of it, 57/16, Purchase Order 5/16, 2016-2017", ""),
        ("ny", "Case 22-G-0610, and 19-g-0066", "docket 22-G-610, docket 19-G-66"),
        ("ny", "Case 22-M-0159, a case 10-year-old", "docket 22-M-159"),
        ("ca", "Resolution G-3316, Schedule G-10, General Order 96-B", "order G-3316"),
        ("ca", "Advice No. 3744-A, AL 3744A", "letter 3744-A of 1, letter 3744-A of 1"),
        ("ca", "EGC’s Advice Letters 7 and 8", "letter 7 of 2, letter 8 of 2"),
        ("ca", "Mobile, AL 36602, an Advice Letter 30 days before, et al 12", ""),
    ],
)
def test_a_number_counts_only_where_it_is_one_of_the_commissions(profile, text, expected):
    commission = SimpleNamespace(
        profile=parse_profile((files("accounts") / f"profiles/{profile}.toml").read_text()),
        utilities=SimpleNamespace(all=lambda: [OTHER]),
    )
    found = [each.cited for each in Finder(commission, 1).mentions_in(text)]
    named = (f"{c.kind} {c.key}" + f" of {c.utility_id}" * bool(c.utility_id) for c in found)
    assert ", ".join(named) == expected


def links_in(entry):
    return visitor().get(entry.documents.get().get_reader_url()).content.decode()


def test_a_docket_and_an_order_are_cited_before_they_exist(world, blank_papers):
    home, year = new_docket(world), world.commission.today().year % 100
    text = f"See Docket No. {year}-2, Order No. 1/{year} and our own {home.number}."
    briefs = [enter(world, home, f"{text} {n}", title=f"Brief {n}") for n in range(6)]
    assert f"Cited here Docket {home.number} {world.commission}" in read(
        None, briefs[0].documents.get().get_reader_url()
    )
    assert "Cited by" not in read(None, home.get_absolute_url())

    docket = new_docket(world, utility=world.utility)
    order = issued(world, drafted(world, docket=docket))
    assert f'<a href="{docket.get_absolute_url()}">{year}-2</a>' in links_in(briefs[0])
    assert f'<a href="{order.get_absolute_url()}">1/{year}</a>' in links_in(briefs[0])
    seal(briefs[5].documents.get(), reason="Confidential.", by=world.clerk)
    for each in (docket, order, order.entry):
        assert "Cited by Brief 4" in read(world.clerk, each.get_absolute_url())

    enter(world, home, text, title="Reply")
    assert "All citing documents" in read(None, docket.get_absolute_url())
    for url in (docket.url("docket-cited-by"), order.entry.url("entry-cited-by")):
        assert "Brief 0" in (shown := read(None, url)) and "Brief 5" not in shown
    assert visitor().get(briefs[0].url("entry-cited-by")).status_code == 404

    root = f"/api/v1/dockets/{world.commission.slug}/{docket.number}/"
    for url in (root, f"{root}entries/{order.entry.number}/"):
        first = visitor().get(f"{url}cited-by/?limit=4").json()
        listed = first["results"] + visitor().get(first["next"]).json()["results"]
        assert [each["title"] for each in listed] == ["Reply"] + [f"Brief {n}" for n in "43210"]
    cites = visitor().get(listed[0]["document"]).json()
    assert (cites["text"], cites["unread"]) == ("searchable", "")
    assert visitor().get(f"{cites['entry']}cited-by/").json()["results"] == []


@pytest.mark.once_on_sqlite
def test_a_letter_is_cited_only_as_its_own_utilitys(ca, blank_papers):  # noqa: F811
    letter = ca.file("2019-09-19", "2019-10-19", "2")
    text = f"Advice No. {letter.number}"
    own = enter(ca, new_docket(ca, utility=ca.utility), text, title="Of its utility")
    enter(ca, new_docket(ca), f"Another's {text}", title="Of another")
    enter(ca, new_docket(ca), f"{ca.utility.short_name} {text}", title="By name")
    assert f'<a href="{letter.get_absolute_url()}">{letter.number}</a>' in links_in(own)
    shown = read(None, letter.get_absolute_url())
    assert "Of its utility" in shown and "By name" in shown and "Of another" not in shown
