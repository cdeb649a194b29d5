"""The home page, the header and the typeface."""

import re

from django.conf import settings

from dockets.overview import leading_utilities
from tests.dockets.papers import new_docket
from tests.orders.acts import drafted, set_down
from tests.world import read, visitor


def test_the_home_page_says_what_is_next_and_a_utility_says_why_it_has_no_bill(world, blank_papers):
    assert "No hearing or conference is scheduled." in read(None, "/tn/")
    conference = set_down(world, drafted(world), days=7).conference
    assert f"Commission conference {conference.when_and_where}" in read(None, "/tn/")
    assert "No typical bill can be calculated. The rates of Rival have not been entered" in read(
        None, world.other_utility.get_absolute_url()
    )


def test_a_utility_with_a_pending_case_is_listed_ahead_of_one_without(world):
    assert leading_utilities(world.commission, 1) == [(world.utility, 0)]
    new_docket(world, utility=world.other_utility)
    assert leading_utilities(world.commission, 1) == [(world.other_utility, 1)]


def test_the_search_in_the_header_keeps_to_the_commission(world):
    header = visitor().get("/tn/dockets/").text.partition("</header>")[0]
    assert '<input type="hidden" name="commission" value="tn">' in header


def test_the_site_serves_the_typeface_that_its_stylesheet_names(db):
    stylesheet = (settings.BASE_DIR / "static" / "site.css").read_text()
    (address,) = re.findall(r'src: url\("(.*?)"\)', stylesheet)
    response = visitor().get(f"/static/{address}")
    assert (response.status_code, response["Content-Type"]) == (200, "font/ttf")
    assert len(response.getvalue()) < 110_000
