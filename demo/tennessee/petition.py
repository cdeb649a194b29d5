"""A constructed petition: a confidential exhibit, an intervenor, and work for the clerk."""

from datetime import timedelta

from django.core.files.base import ContentFile

from accounts.models import User
from common.spreadsheets import write_csv
from demo.stage import ATTORNEY, FILER, Stage, address_of
from dockets.confirmations import confirm
from dockets.filing.drafts import Details, add_confidential, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_comment, send_filing
from dockets.intake import Received, receive
from dockets.models import Entry
from dockets.parties import rule_on_intervention

_PETITION = (
    "Caney Fork Gas Company requests approval of a five-year contract to transport gas to a new "
    "brickworks at a negotiated rate. The revenue will cover the cost of the service line and "
    "lower the share of fixed cost that other customers bear. The rate is filed under seal."
)
_BRIEF = (
    "The Consumer Advocate does not oppose the special contract, provided that the brickworks "
    "bears the full cost of its service line. The Commission should require the Company to report "
    "the contract's volumes and revenue each year."
)
_HEADINGS = ("Contract year", "Minimum volume (CCF)", "Rate per CCF")


def file_petition(stage: Stage) -> None:
    """File the petition, grant an intervention, and leave a comment and a brief for the clerk."""
    commission, clerk, today = stage.commission, stage.clerk, stage.commission.today()
    filer = User.objects.get(email=address_of(FILER[1]))
    utility = commission.utilities.get(slug="caney-fork")

    with stage.on(today - timedelta(days=11)):
        title = "Petition of Caney Fork Gas Company for approval of a special contract"
        details = Details(Entry.Kind.PETITION, title, on_behalf_of=utility, text=_PETITION)
        draft = start_draft(commission, None, details, by=filer)
        sealed, public = _terms("Contract terms", "0.1875"), _terms("Public terms", "redacted")
        add_confidential(draft, sealed, public, by=filer)
        send_filing(draft, by=filer)
        docket = accept_filing(draft, by=clerk).docket

    with stage.on(today - timedelta(days=6)):
        advocate = stage.register(ATTORNEY)
        details = Details(Entry.Kind.INTERVENTION, "Request to intervene", "Consumer Advocate")
        draft = start_draft(commission, docket, details, by=advocate)
        request = b"We request leave to intervene on behalf of affected residential customers."
        add_files(draft, [receive(ContentFile(request, "Request.txt"))], by=advocate)
        send_filing(draft, by=advocate)
        accept_filing(draft, by=clerk)
        party = docket.parties.get(name="Consumer Advocate")
        rule_on_intervention(party, granted=True, ruling="No party objects.", by=clerk)

    with stage.on(today - timedelta(days=1)):
        words = "Please make sure that households do not pay for the brickworks' service line."
        purpose, email = "send your comment", address_of("neighbor")
        confirm(send_comment.ask(commission, email, purpose, docket.pk, "Hollis Brandt", words))
        details = Details(Entry.Kind.BRIEF, "Initial brief", "Consumer Advocate")
        draft = start_draft(commission, docket, details, by=advocate)
        add_files(draft, [receive(ContentFile(_BRIEF.encode(), "Brief.txt"))], by=advocate)
        send_filing(draft, by=advocate)


def _terms(name: str, rate: str) -> Received:
    rows = [(year, 240_000, rate) for year in range(1, 6)]
    return receive(ContentFile(write_csv(_HEADINGS, rows), f"{name}.csv"))
