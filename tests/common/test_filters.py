import re

import pytest

from common.web.filters import dialable


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("(615) 555-0100, extension 12", ["+16155550100"]),
        ("711, or 1-800-555-0142", ["711", "+18005550142"]),
        ("555-0100", []),
        ("+44 1632 960001", []),
    ],
)
def test_only_a_complete_telephone_number_is_linked(text, numbers):
    assert re.findall(r'href="tel:(.*?)"', dialable(text)) == numbers


def test_the_text_around_a_number_stays_text():
    assert dialable("<b>{0}</b> 615.555.0100").startswith("&lt;b&gt;{0}&lt;/b&gt; <a ")
