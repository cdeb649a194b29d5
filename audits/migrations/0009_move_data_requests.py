"""Copy each audit's data requests and answers to the tables that every docket now uses."""

from django.apps.registry import Apps
from django.db import migrations


def move_requests(apps: Apps, schema_editor: object) -> None:
    """Each request becomes a set of one, from staff to the utility, and keeps its deadline."""
    requests = apps.get_model("discovery", "DataRequest").objects
    for old in apps.get_model("audits", "DataRequest").objects.select_related("audit"):
        new = requests.create(
            docket_id=old.audit.docket_id,
            number=old.number,
            set_number=old.number,
            question=old.question,
            asked_as="staff",
            asked_of="utility",
            asked_by_id=old.asked_by_id,
            followed_by_id=old.asked_by_id,
            asked_on=old.asked_on,
            deadline_id=old.deadline_id,
            in_audit=True,
        )
        for number, answer in enumerate(old.answers.order_by("pk"), start=1):
            new.answers.create(
                number=number,
                text=answer.text,
                entry_id=answer.entry_id,
                given_by_id=answer.given_by_id,
                given_on=answer.given_on,
            )


class Migration(migrations.Migration):
    dependencies = [("audits", "0008_replies_and_periods"), ("discovery", "0001_initial")]

    operations = [migrations.RunPython(move_requests)]
