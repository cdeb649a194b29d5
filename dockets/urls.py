"""The routes of the site's public pages, dockets, entries and work queues."""

from django.urls import URLPattern, URLResolver, include, path

from dockets.citations.views import cited_by
from dockets.comments import urls as comments
from dockets.corrections import views as corrections
from dockets.discovery import urls as discovery
from dockets.examination.views import examination
from dockets.filing import urls as filing
from dockets.following import urls as following
from dockets.hearings import urls as hearings
from dockets.reader import views as reader
from dockets.search import views as search
from dockets.types import urls as types
from dockets.views import (
    browsing,
    deadlines,
    motions,
    parties,
    record,
    representatives,
    sealing,
    service,
    upkeep,
    work,
)
from dockets.withholding import views as withholding

site_patterns = [
    path("", browsing.home, name="home"),
    path("glossary/", browsing.glossary, name="glossary"),
    path("search/", search.search_page, name="search"),
    path("search/results.csv", search.search_csv, name="search-csv"),
    path("search/feed.atom", search.search_feed, name="search-feed"),
    path("work/", work.work, name="work"),
    path("work/calendar/", work.calendar, name="calendar"),
    path("work/calendar/<uuid:key>.ics", work.calendar_feed, name="calendar-feed"),
]

_entry = [
    path("", record.entry_page, name="entry"),
    path("cited-by/", cited_by, name="entry-cited-by"),
    path("correct/", upkeep.correct, name="correct-entry"),
    path("examination/", examination, name="entry-examination"),
    path("outcome/", motions.dispose, name="record-disposition"),
    path("outcome/remove/", motions.void, name="void-disposition"),
    path("move/", corrections.move, name="move-entry"),
    path("strike/", upkeep.strike, name="strike-entry"),
    path("withhold/", withholding.withhold, name="withhold-words"),
    path("certificate-of-service.pdf", service.certificate, name="certificate"),
    path("labels.pdf", service.labels, name="labels"),
    path("serve/", service.serve, name="serve-entry"),
    path("copies/posted/", service.all_posted, name="copies-posted"),
    path("copies/<int:pk>/posted/", service.posted, name="copy-posted"),
    path("copies/<int:pk>/returned/", service.returned, name="copy-returned"),
    path("copies/<int:pk>/retry/", service.retry, name="retry-copy"),
    path("<int:document>/seal/", sealing.seal_or_unseal, {"is_sealing": True}, name="seal"),
    path("<int:document>/unseal/", sealing.seal_or_unseal, {"is_sealing": False}, name="unseal"),
    path("<int:document>/read/", reader.read_document, name="read-document"),
    path("<int:document>/read/<int:page>.webp", reader.page_picture, name="page-picture"),
    path("<int:document>/stamped/", record.document_file, {"stamped": True}, name="stamped-copy"),
    path("<int:document>/<str:name>", record.document_file, name="document"),
]

_docket: list[URLPattern | URLResolver] = [
    path("", record.docket_page, name="docket"),
    path("cited-by/", cited_by, name="docket-cited-by"),
    path("history/", record.history, name="docket-history"),
    path("record.zip", record.archive, name="docket-archive"),
    path("entries/<int:entry>/", include(_entry)),
    *comments.docket_patterns,
    path("caption/", corrections.caption, name="amend-caption"),
    path("close/", upkeep.close_or_reopen, {"closing": True}, name="close-docket"),
    path("reopen/", upkeep.close_or_reopen, {"closing": False}, name="reopen-docket"),
    path("related/", upkeep.relate, name="relate-docket"),
    path("related/<int:pk>/remove/", upkeep.unrelate, name="unrelate-docket"),
    path("readers/", sealing.readers, name="sealed-readers"),
    path("readers/<int:pk>/end/", sealing.end_admission, name="end-admission"),
    path("parties/add/", parties.new_party, name="new-party"),
    path("parties/<int:pk>/ruling/", parties.rule, name="rule-on-party"),
    path("parties/<int:pk>/people/", representatives.keep, name="representatives"),
    path(
        "parties/<int:pk>/people/<int:person>/remove/",
        representatives.remove,
        name="remove-representative",
    ),
    path("data-requests/", include(discovery.docket_patterns)),
    path("service-list/", parties.service_list, name="service-list"),
    path("service-list/edit/", parties.keep_list, name="keep-service-list"),
    path("service-list/import/", parties.import_list, name="import-service-list"),
    path("service-list.csv", parties.export_list, name="export-service-list"),
    path("deadlines.ics", deadlines.calendar, name="docket-calendar"),
    path("deadlines/add/", deadlines.add, name="add-deadline"),
    path("deadlines/<int:pk>/extend/", deadlines.extend, name="extend-deadline"),
    path("deadlines/<int:pk>/met/", deadlines.met, name="deadline-met"),
    *hearings.docket_patterns,
]

_utility = [
    path("", browsing.utility_page, name="utility"),
    path("service-list/", parties.keep_list, name="standing-list"),
    path("service-list/import/", parties.import_list, name="import-standing-list"),
    path("service-list.csv", parties.export_list, name="export-standing-list"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("", browsing.commission_home, name="commission"),
    path("dockets/", browsing.docket_list, name="dockets"),
    path("dockets/<docket:number>/", include(_docket)),
    path("open-for-comment/", browsing.comment_periods, name="open-for-comment"),
    path("recent/", browsing.recent, name="recent-filings"),
    path("recent/orders/", browsing.recent, {"kind": "order"}, name="recent-orders"),
    path("numbering/", work.numbering, name="numbering"),
    path("contacts/<int:pk>/remove/", parties.remove, name="remove-contact"),
    path("utilities/", browsing.utility_list, name="utilities"),
    path("utilities/<slug:slug>/", include(_utility)),
    *filing.commission_patterns,
    *types.commission_patterns,
    *following.commission_patterns,
]
