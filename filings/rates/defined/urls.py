"""The addresses of rate methods, their drafts and versions, and mechanisms."""

from django.urls import URLPattern, URLResolver, include, path

from filings.rates.defined.views import editing, mechanisms, reading, reviewing

_draft = [
    path("", editing.edit, name="method-draft"),
    path("results/", editing.results, name="method-draft-results"),
    path("import/", editing.replace_from_file, name="import-method-draft"),
    path("definition.toml", editing.export, name="method-draft-file"),
    path("discard/", editing.discard, name="discard-method-draft"),
    path("review/", reviewing.review, name="review-method"),
    path("return/", reviewing.send_back, name="return-method"),
]
_version = [
    path("", reading.defined_method, name="method-version"),
    path("definition.toml", reading.version_file, name="method-version-file"),
    path("revise/", editing.revise, name="revise-method"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("methods/", reading.listing, name="methods"),
    path("methods/library/<slug:key>/", reading.library_method, name="library-method"),
    path("methods/library/<slug:key>/definition.toml", reading.library_file, name="library-file"),
    path("methods/defined/<slug:key>/", reading.defined_method, name="method"),
    path("methods/defined/<slug:key>/<int:number>/", include(_version)),
    path("methods/drafts/new/", editing.start, name="new-method"),
    path("methods/drafts/<int:pk>/", include(_draft)),
    path("methods/mechanisms/new/", mechanisms.add, name="new-mechanism"),
    path("methods/mechanisms/<slug:key>/edit/", mechanisms.edit, name="edit-mechanism"),
    path("methods/mechanisms/<slug:key>/retire/", mechanisms.retire, name="retire-mechanism"),
]
