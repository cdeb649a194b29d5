"""Recalculations, findings, the company's responses and audit reports."""
