"""Run in a site restored from 0.1.0: what later releases store differently is still there."""

from importlib import import_module

from django.test import Client
from django.utils.html import escape

from audits.models import DataRequest, Recalculation

client = Client(headers={"host": "localhost"})

assert set(Recalculation.objects.values_list("result_version", flat=True)) == {1}

# An audit's data request is still there, on its old page and in the company's queue.
asked = DataRequest.objects.get()
client.force_login(asked.responder.people().first())
assert asked.audit and asked.is_open
assert escape(asked.question[:40]) in client.get(asked.url("data-request")).text
assert "Answer data request 1" in client.get("/work/").text

import_module("tests.releases.searching")
import_module("tests.releases.withholding")
