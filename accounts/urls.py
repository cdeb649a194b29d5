"""The routes for sign-in, setup and administration."""

from allauth.urls import urlpatterns as allauth_patterns
from django.urls import URLPattern, URLResolver, include, path

from accounts.access import declared, public
from accounts.office import views as office
from accounts.setup import views as setup
from accounts.views import closed_days, commissions, jobs, own, people, utilities

site_patterns: list[URLPattern | URLResolver] = [
    # allauth's pages for a signed-in person check that themselves.
    path("accounts/", include(declared(public, allauth_patterns))),
    path("accounts/", own.account, name="account"),
    path("setup/commission/", setup.new_commission, name="new-commission"),
    path("setup/commission/ready-made/", setup.ready_made, name="ready-made"),
    path("setup/commission/<int:pk>/", setup.check, name="setup-check"),
    path("setup/commission/<int:pk>/discard/", setup.discard, name="discard-setup"),
    path("setup/commission/<int:pk>/<slug:key>/", setup.step, name="setup-step"),
    path("setup/<slug:key>/", commissions.first_run, name="first-run"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("contact/", office.page, {"name": "contact"}, name="contact"),
    path("privacy/", office.page, {"name": "privacy"}, name="privacy"),
    path("accessibility/", office.page, {"name": "accessibility"}, name="accessibility"),
    path("seal.png", office.seal, name="seal"),
    path("administration/", commissions.administration, name="administration"),
    path("administration/profile/", commissions.profile, name="profile"),
    path("administration/profile.toml", commissions.profile_file, name="profile-file"),
    path("administration/settings/", setup.settings, name="settings"),
    path("administration/settings/<slug:key>/", setup.setting, name="setting"),
    path("jobs/", jobs.failed_jobs, name="failed-jobs"),
    path("jobs/<uuid:pk>/retry/", jobs.retry, name="retry-job"),
    path("jobs/<uuid:pk>/abandon/", jobs.abandon, name="abandon-job"),
    path("administration/status/", jobs.status, name="status"),
    path("administration/status/test-mail/", jobs.test_mail, name="test-mail"),
    path("closed-days/", closed_days.closed_days, name="closed-days"),
    path("closed-days/remove/", closed_days.reopen, name="open-day"),
    path("closed-days/adopt/", closed_days.adopt, name="adopt-holidays"),
    path("administration/log/", commissions.log, name="commission-log"),
    path("administration/invite/", people.invite, name="invite"),
    path("administration/roles/<int:pk>/invite/", people.reinvite, name="invite-again"),
    path("administration/roles/<int:pk>/end/", people.remove, name="end-appointment"),
    path("administration/new-utility/", utilities.new_utility, name="new-utility"),
    path("utilities/<slug:slug>/profile/", utilities.utility_profile, name="utility-profile"),
    path("utilities/<slug:slug>/new-division/", utilities.new_division, name="new-division"),
    path("utilities/<slug:slug>/filers/", people.filers, name="utility-filers"),
]
