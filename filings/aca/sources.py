"""The documents from which a filed ledger's figures derive, for the rule of sealing."""

from django.db.models import Q

from dockets.models import Document
from dockets.models.documents import DocumentQuerySet
from filings.aca.models import AcaFiling, Enclosure

AS_READ = "Ledger as read"


def is_ledger() -> Q:
    """Select the documents that were filed as ledgers."""
    return Q(pk__in=Enclosure.objects.filter(kind=Enclosure.Kind.LEDGER).values("document"))


def ledgers_shown_by(filing: AcaFiling) -> DocumentQuerySet:
    """Return a filing's ledgers and, since an amendment shows its changes, those it supersedes."""
    entries = [each.entry_id for each in (filing, filing.supersedes) if each]
    return Document.objects.filter(is_ledger(), entry__in=entries)


def printed_from_ledger(document: Document) -> list[Document]:
    """List the PDFs that reproduce a ledger's figures, which must be sealed with it."""
    if not Document.objects.filter(is_ledger(), pk=document.pk).exists():
        return []
    showing = AcaFiling.objects.filter(
        Q(entry=document.entry) | Q(supersedes__entry=document.entry)
    )
    return list(Document.objects.filter(entry__in=showing.values("entry"), title=AS_READ))
