"""A calculation's workpaper as a PDF, and as a workbook with live formulas."""

from django.template.loader import render_to_string

from common.pdf.rendering import render_pdf
from filings.rates.exhibits import Exhibits
from filings.rates.models import RateFiling
from filings.rates.outcomes import Proposal
from ratemaking.methods.workbook import method_workbook


def workpaper_pdf(filing: RateFiling, proposal: Proposal) -> bytes:
    """Render a calculation's workpaper as a PDF."""
    commission = filing.utility.commission
    context = {
        "filing": filing,
        "proposal": proposal,
        "exhibits": Exhibits(filing, proposal),
        "names": commission.names,
        "demonstration": commission.demonstration,
    }
    return render_pdf(render_to_string("pdf/rates/workpaper.html", context))


def live_workbook(filing: RateFiling, proposal: Proposal) -> tuple[bytes, str]:
    """Make the workbook in which each step is a formula, and give its file name."""
    rule, version = proposal.rule, filing.method_version
    if version:
        rule += f" The method is {version}, authorized by {version.authority}."
    content = method_workbook(proposal.result, f"{filing.utility.short_name}: {filing}", rule)
    return content, f"workpaper-{filing.mechanism_key}-{filing.effective_on}.xlsx"
