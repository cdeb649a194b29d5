"""The certificate of service and the mailing labels, as PDFs."""

from common.pdf.rendering import render_pdf
from dockets.models import Entry
from dockets.papers import paper_html

_LABELS_ACROSS = 2


def certificate_of_service(entry: Entry) -> bytes:
    """Render an entry's certificate of service from the recorded outcome of each copy."""
    deliveries = list(entry.deliveries.all())
    served = [each.served_on for each in deliveries if each.served_on]
    unserved = len(deliveries) - len(served)
    day = entry.docket.commission.today() if unserved else max(served, default=entry.filed_on)
    context = {"entry": entry, "deliveries": deliveries, "unserved": unserved}
    return render_pdf(paper_html("pdf/certificate.html", entry.docket, day, **context))


def address_labels(entry: Entry) -> bytes:
    """Render labels for recipients served by mail, and for those whose e-mail failed."""
    postal = [each for each in entry.deliveries.all() if each.needs_label]
    rows = [postal[n : n + _LABELS_ACROSS] for n in range(0, len(postal), _LABELS_ACROSS)]
    return render_pdf(paper_html("pdf/labels.html", entry.docket, entry.filed_on, rows=rows))
