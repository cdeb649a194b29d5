from django.urls import URLPattern, URLResolver, include, path

from audits.views import findings, inputs, report, workpaper

_audit = [
    path("", workpaper.overview, name="audit"),
    path("runs/<int:run>/", workpaper.run_page, name="run"),
    path("runs/<int:run>/<slug:division>.svg", workpaper.plot, name="balance-plot"),
    path("runs/<int:run>/<str:key>/", workpaper.figure, name="figure"),
    path("recalculate/", inputs.rerun, name="recalculate"),
    path("projection/", inputs.projection, name="project-sales"),
    path("findings/<int:pk>/", findings.edit, name="edit-finding"),
    path("send/", findings.send, name="send-findings"),
    path("response/", findings.response, name="respond"),
    path("recommendations/", report.recommendations, name="recommendations"),
    path("report/", report.file, name="file-report"),
    path("report/draft.pdf", report.preview, name="preview-report"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("dockets/<docket:number>/audit/", include(_audit)),
    path("utilities/<slug:slug>/balances/", inputs.balances, name="audited-balances"),
    path("utilities/<slug:slug>/balances/enter/", inputs.enter_balance, name="enter-balance"),
]
