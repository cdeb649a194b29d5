from filings.models.aca import AcaFiling, LedgerUpload

__all__ = ["AcaFiling", "LedgerUpload"]
