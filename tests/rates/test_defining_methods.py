"""Staff write a method in the editor, and a second member approves it."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from msgspec.structs import replace

from common.record.models import RecordIsPermanent
from common.refusals import Refused
from demo.stage import Stage
from dockets.queues import tasks_for
from filings.rates.defined.approving import approve_draft
from filings.rates.defined.models import MethodDraft
from filings.rates.defined.outlines import Outline, StepRow
from filings.rates.defined.readiness import obstacles
from filings.rates.defined.tidying import tidied
from filings.rates.defined.trials import try_out
from ratemaking.methods.definitions import read_definition
from ratemaking.methods.library import definitions
from tests.api.calls import Program
from tests.rates.defining import STORM, approved, fields_on, imported, revised, send
from tests.world import post, read, text_of, visitor

NEW, METHODS = reverse("new-method", args=["tn"]), reverse("methods", args=["tn"])


def queue(user):
    return [task.title for task in tasks_for(user)]


def test_a_method_is_written_from_blank_and_keeps_whatever_is_typed(world):
    post(world.auditor, NEW)
    draft, by = MethodDraft.objects.get(), world.auditor
    url = draft.get_absolute_url()
    assert "Error:" not in read(by, url)
    typed = {
        "inputs-1-key": "Sales",
        "method-title": "Water <b>surcharge</b>",
        **{"inputs-0-label": "Cost", "inputs-0-unit": "$"},
        **{"inputs-1-label": "Sales", "inputs-1-unit": "kgal"},
        **{"examples-0-figure-0": "$1,500", "examples-0-figure-1": "600"},
        **{"steps-0-label": "Rate", "steps-0-formula": "cost / sales", "steps-0-unit": "$/kgal"},
        **{"steps-0-places": "4", "action": "add:steps"},
    }
    page = send(by, url, typed)
    assert "$2.5000 per kgal" in text_of(page) and b"<b>" not in page.content
    assert "Mark at least one step as a result" in text_of(page)

    wrong = {"steps-1-label": "Billed", "steps-1-formula": "=rate + salez", "steps-1-output": "on"}
    shown = text_of(send(by, url, wrong, to=draft.url("method-draft-results")))
    assert "Did you mean “sales”? At character 9" in shown and "$2.5000" in shown
    clash = send(by, url, {"inputs-0-key": "version"}, to=draft.url("method-draft-results"))
    assert "The key “version” is reserved for the filing form" in text_of(clash)
    assert not MethodDraft.objects.get().outline.steps[1].label

    page = send(by, url, wrong | {"steps-1-places": "two", "action": "submit"})
    assert "The method has errors" in text_of(page) and "whole number" in text_of(page)
    assert fields_on(visitor(by).get(url))["steps-1-places"] == "two"
    page = send(by, url, {"steps-1-formula": "rate + cost", "steps-1-places": "2"})
    assert "Warning: This is in $, but it is combined with" in text_of(page)

    stale = fields_on(page)
    page = send(by, url, {"action": "up:inputs-1", "steps-1-formula": "rate * 2"})
    assert fields_on(page)["examples-0-figure-0"] == "600"
    page = post(world.manager, url, stale | {"method-summary": "My own words."})
    assert "changed while you were editing" in text_of(page) and "My own words." in text_of(page)

    page = send(by, url, {"examples-0-expected-0-value": "5.01", "action": "submit"})
    assert "comes to 5.00, but the example expects 5.01" in text_of(page)
    assert "does not pass" in text_of(page) and not queue(world.manager)
    page = send(by, url, {"action": "remove:examples-0"})
    assert obstacles(MethodDraft.objects.get()) == ["The method needs at least one worked example."]


def test_only_a_second_person_approves_and_only_the_text_that_was_shown(world):
    draft = imported(world)
    url, review = draft.get_absolute_url(), draft.url("review-method")
    terms = {"authority": "Order No. 7", "effective_on": "2020-01-01"}
    early = post(world.manager, review, terms | {"digest": draft.digest})
    assert "has not been submitted" in text_of(early)
    send(world.auditor, url, {"action": "submit"})
    assert queue(world.manager) == ["Review the rate method “Storm surcharge”"]
    assert not queue(world.auditor) and "Storm surcharge" not in read(None, METHODS)
    own = post(world.auditor, review, terms | {"digest": draft.digest})
    assert "another member of staff must review it" in text_of(own)
    for outsider in (world.filer, world.clerk):
        assert visitor(outsider).get(draft.url("method-draft-file")).status_code == 403

    send(world.manager, url)  # Saving it untouched does not make one an author.
    shown = fields_on(visitor(world.manager).get(review))
    send(world.administrator, url, {"method-summary": "Other words.", "action": "submit"})
    assert "changed after you opened it" in text_of(post(world.manager, review, shown | terms))
    draft.refresh_from_db()
    with pytest.raises(Refused, match="You wrote part"):
        approve_draft(
            draft, digest=draft.digest, authority="A", effective_on=date.min, by=world.administrator
        )
    send(world.manager, review, {"return-reason": "Cite the cap."}, to=draft.url("return-method"))
    assert queue(world.auditor) == ["Revise the rate method “Storm surcharge”"]
    assert "Cite the cap." in read(world.auditor, url)

    version = approved(world, draft)
    assert not queue(world.auditor) and not queue(world.manager)
    public = read(None, reverse("method", args=["tn", "storm"]))
    assert "rate = balance / sales" in public and "Order No. 7" in public and "Two storms" in public
    with pytest.raises(RecordIsPermanent):
        version.save()
    exported = visitor().get(version.url("method-version-file")).getvalue().decode()
    assert read_definition(exported) == replace(read_definition(STORM), summary="Other words.")
    assert Program().all("commissions/tn/methods/")[0]["text"] == exported

    second = revised(world, version, {"steps-1-places": "6", "action": "submit"})
    assert "Added: places = 6" in read(world.manager, second.url("review-method"))
    page = send(world.manager, second.url("review-method"), terms | {"effective_on": "2019-12-31"})
    assert "cannot apply from an earlier date" in text_of(page)
    assert imported(world).outline.key == "storm_2"

    Stage.set_up("ny")
    assert visitor().get(reverse("method", args=["ny", "storm"])).status_code == 404
    elsewhere = reverse("method-draft", args=["ny", second.pk])
    assert visitor(world.auditor).get(elsewhere).status_code == 404
    assert "Storm surcharge" not in read(world.auditor, reverse("methods", args=["ny"]))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xff\xfe", "not TOML text"),
        (b'key = "a"\ntitle = ', "not valid TOML"),
        (STORM.replace("opening = 1000", "closing = 1").encode(), "gives “closing”"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused(world, content, words):
    page = post(world.auditor, NEW, {"file": SimpleUploadedFile("a.toml", content)})
    assert words in text_of(page) and not MethodDraft.objects.exists()


def test_a_copy_of_each_library_method_is_the_same_method():
    for definition in definitions().values():
        outline = tidied(Outline.of(definition))
        outline.require_within_limits()
        trial, copy = try_out(outline), outline.definition
        assert not trial.errors and all(each.passed for each in trial.outcomes), definition.key
        assert (copy.inputs, copy.tables) == (definition.inputs, definition.tables)
        assert [replace(each, formula=each.formula.split()) for each in copy.steps] == [
            replace(each, formula=each.formula.split()) for each in definition.steps
        ]


@pytest.mark.parametrize(
    ("spoil", "shown"),
    [
        (lambda o: setattr(o.inputs[1], "default", "many"), {"balance", "twice"}),
        (lambda o: setattr(o.inputs[1], "label", ""), {"balance", "twice"}),
        (lambda o: setattr(o.inputs[0], "default", "many"), {"monthly"}),
        (lambda o: setattr(o.tables[0].columns[1], "default", "many"), {"monthly"}),
        (lambda o: setattr(o.tables[0].columns[0], "type", "number"), {"monthly"}),
        (lambda o: setattr(o.examples[0], "figures", ["1000", "lots"]), {"balance", "twice"}),
        (lambda o: setattr(o.examples[0], "tables", [[["Ida", "lots"]]]), {"monthly"}),
        (lambda o: setattr(o.steps[1], "formula", "balance /"), {"balance", "monthly", "twice"}),
    ],
)
def test_an_error_blanks_only_the_steps_that_depend_on_it(spoil, shown):
    outline = Outline.of(read_definition(STORM))
    for key, formula in (("monthly", "Sales / 12"), ("twice", "balance * 2")):
        outline.steps.append(StepRow(label=key, key=key, formula=formula))
    spoil(outline)
    trial = try_out(outline)
    assert {step.key for step in outline.steps} & trial.sample.paper.steps.keys() == shown
    assert len(trial.errors) + sum(not each.passed for each in trial.outcomes) == 1
