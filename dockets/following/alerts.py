"""E-mail alerts about new entries. An alert names the entry and never quotes a document."""

from django.conf import settings
from django.db.models import Q

from accounts.models import Commission
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.mail.sending import MAIL_ATTEMPTS, compose, transmit
from dockets.models import Alert, Entry, Subscription
from dockets.search.forms import saved_search


def alert_followers_of(entry: Entry) -> None:
    """Queue alerts to those who follow an entry's docket, its utility or a matching search.

    Call when the entry is made, and again when more of its text becomes searchable.
    """
    subscriptions = Subscription.objects.filter(commission=entry.docket.commission_id)
    if entry.kind == Entry.Kind.COMMENT:
        subscriptions = subscriptions.filter(search__contains=f"kind={Entry.Kind.COMMENT}")
    if subscriptions.exists():
        find_followers.enqueue(entry.pk)


@job()
def find_followers(attempt: Attempt, entry_id: int) -> None:
    """Create an alert for each matching subscription, and send those that are not daily."""
    entry = Entry.objects.get(pk=entry_id)
    docket = entry.docket
    candidates = docket.commission.subscriptions.filter(
        Q(docket=docket) | Q(utility__isnull=False, utility=docket.utility) | ~Q(search="")
    )
    followers = [each.pk for each in candidates if _concerns(each, entry)]
    with attempt.finishing():
        for subscription in Subscription.objects.select_for_update().filter(pk__in=followers):
            alert, new = subscription.alerts.get_or_create(entry=entry)
            if new and not subscription.daily:
                send_alerts.enqueue(subscription.pk, [alert.pk])


def send_digests(commission: Commission) -> None:
    """Queue one message for each daily subscription that has unsent alerts."""
    for subscription in commission.subscriptions.filter(daily=True, alerts__sent=False).distinct():
        waiting = subscription.alerts.filter(sent=False).values_list("pk", flat=True)
        send_alerts.enqueue(subscription.pk, list(waiting))


@job(attempts=MAIL_ATTEMPTS)
def send_alerts(attempt: Attempt, subscription_id: int, alert_ids: list[int]) -> None:
    """E-mail a subscriber the alerts that still apply, and discard the rest."""
    if not (subscription := Subscription.objects.filter(pk=subscription_id).first()):
        return
    alerts = Alert.objects.filter(pk__in=alert_ids, sent=False).order_by("pk")
    # Asked again now, since what matched a search may have been sealed in the meantime.
    due = [each for each in alerts.select_related("entry") if _concerns(subscription, each.entry)]
    if due:
        context = {"subscription": subscription, "entries": [each.entry for each in due]}
        headers = {
            "List-Unsubscribe": f"<{settings.SITE_URL}{subscription.get_absolute_url()}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        }
        transmit(attempt, subscription.email, *compose("dockets/mail/alert.txt", context), headers)
    with attempt.finishing():
        alerts.filter(pk__in=[each.pk for each in due]).update(sent=True)
        alerts.all().delete()


def _concerns(subscription: Subscription, entry: Entry) -> bool:
    """Tell whether an entry matches. Comments come in thousands, so only a search for them does."""
    is_comment = entry.kind == Entry.Kind.COMMENT
    if not subscription.search:
        return not (is_comment or entry.moved_to_id)
    search = saved_search(subscription.search)
    return bool(search and (search.kind or not is_comment) and search.finds(entry))
