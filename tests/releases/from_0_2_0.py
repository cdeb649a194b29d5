"""Run in a site restored from 0.2.0: its cases, comments and rate methods open."""

from django.core.management import call_command
from django.test import Client
from django.utils.html import escape

from dockets.comments.models import Comment
from dockets.discovery.models import DataRequest
from dockets.hearings.models import Exhibit, Hearing
from filings.rates.defined.models import MethodVersion
from filings.rates.models import RateFiling, Recomputation

client = Client(headers={"host": "localhost"})


def shows(address, words):
    page = client.get(address)
    assert page.status_code == 200 and escape(words) in page.text, address


exhibit = Exhibit.objects.earliest("pk")
case = exhibit.docket
shows(case.url("exhibits"), exhibit.description)
shows(case.url("schedule"), Hearing.objects.filter(docket=case).latest("pk").title)
assert Comment.objects.filter(group__docket=case).count() > 10
shows(case.url("docket-comments"), "Form letter")

version = MethodVersion.objects.earliest("pk")
shows(version.get_absolute_url(), version.method.title)
assert Recomputation.objects.exists()
assert all(each.checks for each in Recomputation.objects.all())
assert all(each.entered.inputs and each.proposal for each in RateFiling.objects.filter(filed=True))

# A party's data request is still closed to the public, and open to the party that must answer.
asked = DataRequest.objects.filter(docket=case).earliest("pk")
assert client.get(asked.url("data-request")).status_code != 200
client.force_login(asked.responder.people().first())
shows(asked.url("data-request"), asked.question[:40])

call_command("verify_record")
