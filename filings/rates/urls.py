"""The addresses of rate calculations, bills, and a letter's effect on bills."""

from django.urls import URLPattern, URLResolver, include, path

from filings.rates.defined import urls as defined
from filings.rates.views import bills, effects, preparing, reading, staff

_utility = [
    path("calculations/", reading.listing, name="rate-filings"),
    path("calculations/<slug:key>/", preparing.start, name="start-rate-filing"),
    path("calculations/<slug:key>/past/", staff.past_filing, name="past-rate-filing"),
]
_filing = [
    path("", reading.workpaper, name="rate-filing"),
    path("workpaper.pdf", reading.workpaper_as_pdf, name="rate-filing-pdf"),
    path("workpaper.xlsx", reading.workbook, name="rate-filing-workbook"),
    path("files/<int:number>/", reading.input_file, name="rate-filing-input"),
    path("inputs/", preparing.inputs, name="rate-filing-inputs"),
    path("inputs/<str:key>.csv", preparing.table, name="rate-filing-table"),
    path("claims/", preparing.claims, name="rate-filing-claims"),
    path("version/", preparing.new_version, name="rate-filing-version"),
    path("letter/", preparing.draft, name="rate-filing-letter"),
    path("discard/", preparing.discard, name="discard-rate-filing"),
    path("recompute/", staff.recompute, name="recompute-rate-filing"),
    path("last/", staff.stop_expecting, name="last-rate-filing"),
]
_letter = [
    path("bill-effect/<int:place>.svg", effects.plot, name="bill-effect-plot"),
    path("determinants/", effects.determinants, name="letter-determinants"),
    path("determinants.csv", effects.blank_table, name="determinants-table"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("bills/", bills.choose_utility, name="bills"),
    path("bills/<slug:slug>/", bills.bill, name="bill"),
    path("bills/<slug:slug>/history.svg", bills.bill_plot, name="bill-plot"),
    path("bills/<slug:slug>/imbalance/", bills.imbalance, name="imbalance"),
    path("utilities/<slug:slug>/", include(_utility)),
    path("calculations/<uuid:pk>/", include(_filing)),
    path("letters/<uuid:pk>/", include(_letter)),
    *defined.commission_patterns,
]
