"""Filling in the pages on which methods and mechanisms are defined, as a browser would."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from filings.rates.defined.models import MethodDraft
from tests.world import post, visitor

STORM = """
key = "storm"
title = "Storm surcharge"
summary = "Unrecovered repair costs are spread over forecast sales."

[inputs]
opening = { label = "Balance brought forward", unit = "$" }
sales = { label = "Forecast sales", unit = "kWh", standing = true }

[tables.storms]
label = "Storms"
columns.name = { label = "Storm", type = "text" }
columns.cost = { label = "Repair cost", unit = "$" }

[[steps]]
key = "balance"
label = "Balance to recover"
formula = "opening + SUM(storms.cost)"
unit = "$"
places = 2
output = true

[[steps]]
key = "rate"
label = "Surcharge"
formula = "balance / sales"
unit = "$/kWh"
places = 5
output = true

[[examples]]
title = "Two storms"
inputs.opening = 1000
inputs.sales = 2000000
inputs.storms = [{ name = "Ida", cost = 4000 }, { name = "Zeta", cost = 3000 }]
expected = { balance = "8000.00", rate = "0.00400" }
"""


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select, self.textarea = {}, None, None

    def handle_starttag(self, tag, attributes):
        field = dict(attributes)
        if tag == "input" and field.get("type") == "checkbox":
            if "checked" in field:
                self.values.setdefault(field["name"], []).append(field.get("value", "on"))
        elif tag == "input" and field.get("type") != "file":
            self.values[field["name"]] = field.get("value", "")
        elif tag == "select":
            self.select = field["name"]
        elif tag == "textarea":
            self.textarea = field["name"]
        elif (
            tag == "option"
            and self.select
            and ("selected" in field or self.select not in self.values)
        ):
            self.values[self.select] = field["value"]

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        self.textarea = None
        self.select = None if tag == "select" else self.select


def fields_on(response):
    parser = _Form()
    parser.feed(response.content.decode())
    return parser.values


def send(user, url, changes=(), to=None):
    """Post a page's fields, some of them changed, and return the page that follows."""
    return post(user, to or url, fields_on(visitor(user).get(url)) | dict(changes))


def imported(world, text=STORM):
    file = SimpleUploadedFile("method.toml", text.encode())
    post(world.auditor, reverse("new-method", args=["tn"]), {"file": file})
    return MethodDraft.objects.last()


def approved(world, draft, effective_on="2020-01-01"):
    send(world.auditor, draft.get_absolute_url(), {"action": "submit"})
    terms = {"authority": "Order No. 7", "effective_on": effective_on}
    send(world.manager, draft.url("review-method"), terms)
    assert not MethodDraft.objects.filter(pk=draft.pk).exists()
    return world.commission.method_versions.order_by("pk").last()


def revised(world, version, changes):
    post(world.auditor, version.url("revise-method"))
    draft = MethodDraft.objects.get(follows=version)
    send(world.auditor, draft.get_absolute_url(), changes)
    draft.refresh_from_db()
    return draft
