"""Lets a page list the mechanisms under which a utility may file."""

from django import template

from filings.rates.mechanisms import offered_to

register = template.Library()
register.filter("mechanisms", offered_to)
