"""Making and reading PDFs."""
