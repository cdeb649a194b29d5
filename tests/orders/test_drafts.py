from dataclasses import replace

import pytest

from common.refusals import Refused
from orders.models import Matter
from orders.words import Paragraph
from tests.orders.acts import drafted, form_data, general_docket, issued, reword
from tests.world import pdf_text, post, read, text_of, visitor


def opened(user, matter):
    return form_data(visitor(user).get(matter.url("edit-draft")))


def test_an_audit_s_draft_has_live_figures_and_catches_one_that_is_mistyped(world):
    matter = world.case("reported").matter
    url, data = matter.url("edit-draft"), opened(world.auditor, matter)
    assert "75.48" not in data["body"]

    slip = data | {"body": "Interest rises by $75.28, and the factor is {jellico.factor}."}
    page = text_of(post(world.auditor, url, slip))
    assert "$75.28 does not match any figure in the record. The closest is $75.48" in page
    assert slip["body"] in page
    unknown = data | {"body": "It is {jellico.factr}."}
    assert "no field called {jellico.factr}" in text_of(post(world.auditor, url, unknown))

    post(world.auditor, url, slip | {"vouched": "on"})
    page = read(world.commissioners[0], matter.get_absolute_url())
    assert "the factor is ($0.0098)." in page
    assert "do not match any computed figure: $75.28" in page

    adoption, tariff, *_ = matter.draft.words.paragraphs
    with pytest.raises(Refused, match="must include this paragraph"):
        reword(world, matter, paragraphs=(adoption,))
    retyped = replace(tariff, text=tariff.text.replace("{jellico.factor}", "a refund"))
    with pytest.raises(Refused, match=r"must keep \{jellico\.factor"):
        reword(world, matter, paragraphs=(adoption, retyped))


def test_the_second_editor_is_told_and_keeps_their_text(world):
    matter = drafted(world)
    url = matter.url("edit-draft")
    first, second = opened(world.auditor, matter), opened(world.manager, matter)
    post(world.auditor, url, first | {"body": "The auditor's words.", "text_2": "Added."})
    told = post(world.manager, url, second | {"body": "The manager's words."})
    for words in ("changed while you were editing", "The auditor's words.", "The manager's words."):
        assert words in text_of(told)

    post(world.manager, url, form_data(told))
    assert [draft.words.body for draft in matter.drafts.all()][-2:] == [
        "The auditor's words.",
        "The manager's words.",
    ]


def test_staff_start_a_draft_from_the_docket_and_no_one_outside_sees_it(world):
    docket = general_docket(world)
    assert "Draft an order" in read(world.auditor, docket.get_absolute_url())
    assert "An erratum to an order" not in read(world.auditor, docket.url("choose-order"))
    url, terms = docket.url("propose-order", "free-form"), {"title": "Waiver", "subject": "it"}
    assert post(world.filer, url, terms).status_code == 403
    post(world.auditor, url, terms)
    matter = Matter.objects.get()
    assert "Finish the draft" in read(world.auditor, "/work/")
    assert "Assign a panel" not in read(world.clerk, "/work/")
    for outsider in (None, world.filer):
        assert visitor(outsider).get(matter.get_absolute_url()).status_code == 404
        assert "Pending" not in read(outsider, docket.get_absolute_url())
    assert visitor(world.filer).get(matter.url("preview-order", 1)).status_code == 403

    timed = opened(world.auditor, matter) | {"text_1": "Report.", "days_1": 10}
    assert "Choose the responsible party" in text_of(
        post(world.auditor, matter.url("edit-draft"), timed)
    )
    post(world.auditor, matter.url("withdraw-matter"))
    assert "Finish the draft" not in read(world.auditor, "/work/")


def test_the_letterhead_is_previewed_then_used_and_runs_no_code(world):
    url = "/tn/decisions/letterhead/"
    data = form_data(visitor(world.clerk).get(url))
    edited = data | {"letterhead": "Office of the {short}\n<b>{% now 'Y' %}", "rights": "Appeal."}
    assert "no field called {% now 'Y' %}" in text_of(post(world.clerk, url, edited))
    assert "no field called {short.__class__}" in text_of(
        post(world.clerk, url, data | {"rights": "{short.__class__}"})
    )

    edited |= {"letterhead": "Office of the {short}\n<b>1 Main St", "layout": "cover"}
    preview = visitor(world.clerk).post(url, edited | {"preview": ""})
    heading = "Office of the Commission <b>1 Main St"
    assert heading in pdf_text(b"".join(preview.streaming_content))
    assert not world.commission.stationery.exists()

    assert post(world.auditor, url, edited).status_code == 403
    post(world.administrator, url, edited)
    assert "changed while you were editing" in text_of(post(world.clerk, url, data))
    text = pdf_text(issued(world, drafted(world)).entry.pdf)
    assert heading in text
    assert "Before: Imogen Valcourt, Chair" in text
    assert "Appeal." in text


def test_the_preview_numbers_footnotes_and_lists_them_after_the_text(world):
    granted = Paragraph("It is granted.[[See <b>Rule 2.]]")
    matter = drafted(world, granted, body="The rate is just.[[Exhibit 1.]] It is fair.")
    page = read(world.auditor, matter.get_absolute_url())
    assert "just. footnote 1 It is fair." in page and "It is granted. footnote 2" in page
    assert "Footnotes Exhibit 1. See <b>Rule 2." in page
