"""Name those who act for a party, and mark the tasks that only wait for someone else."""

import django.db.models.deletion
from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models


def name_representatives(apps: Apps, schema_editor: object) -> None:
    """Whoever filed a party's first paper from their own account acts for it."""
    filed = {"entry__submission__on_paper": False, "entry__submission__on_behalf_of": None}
    parties = apps.get_model("dockets", "Party").objects.filter(
        **filed, entry__submission__author__isnull=False
    )
    for party in parties.select_related("docket__utility", "entry__submission"):
        utility = party.docket.utility
        if not (utility and utility.name.casefold() == party.name.casefold()):
            party.representatives.create(user_id=party.entry.submission.author_id)


def mark_awaited(apps: Apps, schema_editor: object) -> None:
    tasks = apps.get_model("dockets", "Task").objects.filter(key__startswith="audit:")
    tasks.filter(title__regex="^(Await|Follow) the ").update(awaited=True)


class Migration(migrations.Migration):
    dependencies = [
        ("dockets", "0006_hearing_officer"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="task",
            name="awaited",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="task",
            name="party",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="dockets.party",
            ),
        ),
        migrations.AlterField(
            model_name="party",
            name="standing",
            field=models.CharField(
                choices=[
                    ("petitioner", "Petitioner"),
                    ("applicant", "Applicant"),
                    ("complainant", "Complainant"),
                    ("party", "Party"),
                    ("intervenor", "Intervenor"),
                    ("asking", "Asks to intervene"),
                    ("denied", "Intervention denied"),
                ],
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="Representative",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="representatives",
                        to="dockets.party",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("party", "user"), name="one_representative")
                ],
            },
        ),
        migrations.RunPython(name_representatives, migrations.RunPython.noop),
        migrations.RunPython(mark_awaited, migrations.RunPython.noop),
    ]
