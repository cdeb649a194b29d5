"""Run in a restored site: every docket, entry and public document must open, and be found."""

from django.test import Client

from accounts.models import Role
from accounts.roles import holders
from audits.models import Audit, Recalculation
from audits.reports import preview_report
from dockets.models import Docket, Document, Entry
from orders.models import Draft
from orders.order_text import OrderText

client = Client(headers={"host": "localhost"})
pages = [*Docket.objects.all(), *Entry.objects.all(), *Document.objects.filter(sealed=False)]
addresses = [each.get_absolute_url() for each in pages]
addresses += [docket.url("audit") for docket in Docket.objects.filter(audit__report__isnull=False)]
assert addresses
assert [address for address in addresses if client.get(address).status_code != 200] == []
assert b"<mark>75.48</mark>" in client.get("/search/?q=75.48").content

runs = list(Recalculation.objects.all())
assert runs
assert all(run.sealed_result.divisions and run.sealed_inputs.ledger.accounts for run in runs)

# An audit that was still open can be read and reported, under the profile's own text.
for audit in Audit.objects.filter(report=None):
    auditor = holders(audit.docket.commission, Role.AUDITOR).first()
    client.force_login(auditor)
    run = audit.latest_run()
    for address in (audit.get_absolute_url(), run.figures_url, f"{run.figures_url}definition/"):
        assert b"per CCF" in client.get(address).content, address
assert preview_report(audit, by=auditor).startswith(b"%PDF")

# Every version of a saved draft order still has a value for each of its fields.
drafts = Draft.objects.filter(matter__kind="audit-report")
assert drafts
for draft in drafts:
    assert list(OrderText(draft.matter, draft=draft).wording.unknown_fields()) == []
