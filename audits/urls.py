"""The routes of audits, account definitions, audited balances and pre-filing checks."""

from django.urls import URLPattern, URLResolver, include, path

from audits.definitions import views as definitions
from audits.views import (
    before_filing,
    correspondence,
    findings,
    inputs,
    oversight,
    report,
    revising,
    scope,
    workpaper,
)
from dockets.discovery import views as discovery

_AS_FILE = {"as_file": True}

_audit = [
    path("", workpaper.overview, name="audit"),
    path("runs/", workpaper.runs, name="runs"),
    path("runs/<int:run>/", workpaper.run_page, name="run"),
    path("runs/<int:run>/workpaper.xlsx", workpaper.workbook, name="run-workbook"),
    path("runs/<int:run>/invoices/", workpaper.invoices, name="run-invoices"),
    path("runs/<int:run>/definition/", definitions.of_run, name="run-definition"),
    path("runs/<int:run>/definition/rules.toml", definitions.of_run, _AS_FILE),
    path("runs/<int:run>/bills/", workpaper.bills, name="run-bills"),
    path("runs/<int:run>/<slug:division>.svg", workpaper.plot, name="balance-plot"),
    path("runs/<int:run>/<str:key>/", workpaper.figure, name="figure"),
    path("recalculate/", inputs.rerun, name="recalculate"),
    path("projection/", inputs.projection, name="project-sales"),
    path("assign/", oversight.assignment, name="assign-audit"),
    path("time/", oversight.time_limit, name="time-limit"),
    # Release 0.1.0 had these addresses for the pages that every docket now shares.
    path("requests/", discovery.requests, name="data-requests"),
    path("requests/new/", correspondence.ask, name="ask-data"),
    path("requests/<int:serial>/", discovery.data_request, name="data-request"),
    path("requests/<int:serial>/withdraw/", discovery.withdraw, name="withdraw-request"),
    path("findings/new/", findings.add, name="add-finding"),
    path("findings/<int:pk>/", findings.edit, name="edit-finding"),
    path("findings/<int:pk>/withdraw/", findings.withdraw, name="withdraw-finding"),
    path("findings/<int:pk>/restore/", findings.restore, name="restore-finding"),
    path("findings/<int:pk>/confirm/", revising.confirm, name="confirm-finding"),
    path("findings/<int:pk>/reply/", findings.reply, name="reply-to-response"),
    path("reopen/", revising.reopen, name="reopen-audit"),
    path("findings/<int:pk>/drop/", findings.drop, name="drop-line"),
    path("dropped/<int:pk>/restore/", findings.undrop, name="restore-line"),
    path("work/new/", scope.record, name="record-work"),
    path("work/<int:pk>/remove/", scope.remove, name="remove-work"),
    path("work/evidence/<int:pk>/", scope.evidence, name="work-evidence"),
    path("opinion/", scope.opinion, name="edit-opinion"),
    path("send/", findings.send, name="send-findings"),
    path("response/", findings.response, name="respond"),
    path("recommendations/", report.recommendations, name="recommendations"),
    path("report/", report.file, name="file-report"),
    path("report/draft.pdf", report.preview, name="preview-report"),
    path("report/figures/", report.confirm, name="confirm-figures"),
    path("report/ask/", report.ask, name="ask-approval"),
    path("report/approve/", report.approve, name="approve-report"),
    path("report/return/", report.send_back, name="return-report"),
]

_utility = [
    path("aca/workbook/", before_filing.blank, name="blank-workbook"),
    path("definition/", definitions.current, name="utility-definition"),
    path("definition/rules.toml", definitions.current, _AS_FILE),
    path("definition/edit/", definitions.edit, name="vary-definition"),
    path("definition/end/", definitions.end, name="end-variation"),
    path("balances/", inputs.balances, name="audited-balances"),
    path("balances/enter/", inputs.enter_balance, name="enter-balance"),
    path("balances/history/", oversight.history, name="balance-history"),
    path("balances/history/<int:division>.svg", oversight.history_plot, name="history-plot"),
    path(
        "balances/history/<int:division>-<int:account>.svg",
        oversight.history_plot,
        name="history-plot",
    ),
    path("balances/history/release/", oversight.release, name="end-reports"),
]

_precheck = [
    path("", before_filing.precheck, name="precheck"),
    path("<slug:division>.svg", before_filing.plot, name="precheck-plot"),
    path("<str:key>/", before_filing.figure, name="precheck-figure"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("audits/", oversight.board, name="audits"),
    path("definition/", definitions.current, name="definition"),
    path("definition/rules.toml", definitions.current, _AS_FILE),
    path("definition/edit/", definitions.edit, name="edit-definition"),
    path("definition/<int:serial>/", definitions.version, name="definition-version"),
    path("definition/<int:serial>/rules.toml", definitions.version, _AS_FILE),
    path("interest-rates/notices/", correspondence.rate_notices, name="rate-notices"),
    path("dockets/<docket:number>/audit/", include(_audit)),
    path("utilities/<slug:slug>/", include(_utility)),
    path("ledgers/<uuid:pk>/check/", include(_precheck)),
]
