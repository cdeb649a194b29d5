"""A calculation's workpaper as a PDF."""

from django.template.loader import render_to_string

from common.pdf.rendering import render_pdf
from filings.rates.exhibits import Exhibits
from filings.rates.models import RateFiling
from filings.rates.outcomes import Proposal


def workpaper_pdf(filing: RateFiling, proposal: Proposal) -> bytes:
    commission = filing.utility.commission
    context = {
        "filing": filing,
        "proposal": proposal,
        "exhibits": Exhibits(filing, proposal),
        "names": commission.names,
        "demonstration": commission.demonstration,
    }
    return render_pdf(render_to_string("pdf/rates/workpaper.html", context))
