"""The routes of the pages for tariffs and rates."""

from django.urls import URLPattern, URLResolver, include, path

from tariffs.views import book, gas_cost, loading, loads, rates, sheets, urdb

_of_a_book = [
    path("", book.book_on_a_day, name="tariff"),
    path("pdf/", book.ask_for_pdf, name="print-tariff"),
    path("pdf/<slug:digest>/", book.printing_page, name="printing"),
    path("pdf/<slug:digest>.pdf", book.printing_page, {"as_file": True}, name="printed"),
    path("schedules/<int:pk>/", book.schedule_on_a_day, name="schedule"),
    path("schedules/<int:pk>/pdf/", book.ask_for_pdf, name="print-schedule"),
    path("sheets/<int:pk>/", sheets.history, name="sheet-history"),
    path("sheets/<int:pk>/redline/", sheets.redline, name="redline"),
    path("revisions/<int:pk>/", sheets.revision_page, name="revision"),
    path("revisions/<int:pk>/pdf/", book.ask_for_sheet, name="print-revision"),
    path("revisions/<int:pk>/original.pdf", sheets.scan, name="revision-scan"),
    path("rates/", rates.rates_on_a_day, name="tariff-rates"),
    path("rates/urdb/", urdb.export, name="export-urdb"),
    path("rates/<int:pk>/", rates.rate_history, name="rate-history"),
    path("rates/<int:pk>.svg", rates.rate_plot, name="rate-plot"),
    path("rates/<int:pk>.csv", rates.rate_csv, name="rate-csv"),
    path("settings/", loading.settings, name="tariff-settings"),
    path("load/sheets/", loading.sheets, name="load-sheets"),
    path("load/contents/", loading.contents, name="load-contents"),
    path("load/rates/", loading.rates, name="load-tariff-rates"),
    path("load/urdb/", urdb.load, name="load-urdb"),
    path("loads/", loads.loads, name="tariff-loads"),
    path("loads/<int:pk>/void/", loads.void, name="void-load"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("tariffs/", book.books, name="tariffs"),
    path("tariffs/<slug:slug>/", include(_of_a_book)),
    path("rate-files/<int:pk>/<str:name>", gas_cost.rate_file, name="rate-file"),
    path("utilities/<slug:slug>/gas-cost-rates/", gas_cost.utility_rates, name="gas-cost-rates"),
    path("utilities/<slug:slug>/gas-cost-rates/load/", gas_cost.load_rates, name="load-rates"),
    path(
        "utilities/<slug:slug>/gas-cost-rates/ordered/",
        gas_cost.ordered_factors,
        name="enter-ordered-factors",
    ),
]
