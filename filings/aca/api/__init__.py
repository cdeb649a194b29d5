"""ACA filings and quarterly reports in the API."""
