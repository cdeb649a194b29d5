import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import common.clock


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("dockets", "0001_initial"),
        ("record", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Admission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sent", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="CalendarKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                ("key", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("email", models.EmailField(db_index=True, max_length=254)),
                ("purpose", models.TextField()),
                ("handler", models.CharField(max_length=200)),
                ("arguments", models.JSONField(default=list)),
                ("asked_at", models.DateTimeField(default=common.clock.now)),
                ("outcome", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="EntryChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("previous_title", models.TextField(blank=True)),
                ("reason", models.TextField()),
                ("made_on", models.DateField()),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("petitioner", "Petitioner"),
                            ("party", "Party"),
                            ("intervenor", "Intervenor"),
                            ("asking", "Asks to intervene"),
                            ("denied", "Intervention denied"),
                        ],
                        max_length=20,
                    ),
                ),
                ("ruling", models.TextField(blank=True)),
            ],
            options={
                "verbose_name_plural": "parties",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=common.clock.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("due", models.DateField()),
                ("days_before", models.SmallIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("sent", "With the clerk"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("filed_by", models.CharField(max_length=200)),
                ("on_paper", models.BooleanField(default=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("filing", "Filing"),
                            ("petition", "Petition"),
                            ("motion", "Motion"),
                            ("testimony", "Testimony"),
                            ("comment", "Comment"),
                            ("intervention", "Request to intervene"),
                            ("protest", "Protest"),
                            ("reply", "Reply"),
                            ("compliance", "Compliance filing"),
                            ("notice", "Notice"),
                            ("letter", "Letter"),
                            ("memo", "Memorandum"),
                            ("report", "Report"),
                            ("order", "Order"),
                        ],
                        max_length=20,
                    ),
                ),
                ("title", models.TextField()),
                ("text", models.TextField(blank=True)),
                ("receipt", models.PositiveIntegerField(null=True)),
                ("received_at", models.DateTimeField(null=True)),
                ("rejection", models.TextField(blank=True)),
            ],
            options={
                "ordering": [
                    models.OrderBy(models.F("received_at"), descending=True, nulls_first=True)
                ],
            },
        ),
        migrations.CreateModel(
            name="SubmittedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filename", models.CharField(max_length=200)),
                ("media_type", models.CharField(max_length=100)),
                ("sealed", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Subscription",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("email", models.EmailField(db_index=True, max_length=254)),
                ("search", models.TextField(blank=True)),
                ("subject", models.TextField()),
                ("daily", models.BooleanField(default=False)),
            ],
        ),
        migrations.RemoveIndex(
            model_name="entry",
            name="dockets_ent_kind_33ab64_idx",
        ),
        migrations.AddField(
            model_name="deadline",
            name="kept_by_clerk",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="docket",
            name="related",
            field=models.ManyToManyField(to="dockets.docket"),
        ),
        migrations.AddField(
            model_name="document",
            name="redacts",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="dockets.document",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="sealed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="document",
            name="stamped",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="record.storedfile",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="text",
            field=models.CharField(
                choices=[
                    ("waiting", "Its text is still being read"),
                    ("searchable", "Searchable"),
                    ("partly", "Searchable in part"),
                    ("none", "Not searchable"),
                ],
                default="waiting",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="entry",
            name="struck",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="entry",
            name="utility",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="accounts.utility",
            ),
        ),
        migrations.AddIndex(
            model_name="docket",
            index=models.Index(
                fields=["commission", "-opened_on", "-id"], name="dockets_doc_commiss_e4c158_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["-filed_on", "-id"], name="dockets_ent_filed_o_f95124_idx"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                fields=["kind", "-filed_on", "-id"], name="dockets_ent_kind_750d76_idx"
            ),
        ),
        migrations.AddField(
            model_name="admission",
            name="docket",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="admissions",
                to="dockets.docket",
            ),
        ),
        migrations.AddField(
            model_name="admission",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dockets.entry"
            ),
        ),
        migrations.AddField(
            model_name="admission",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="alert",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dockets.entry"
            ),
        ),
        migrations.AddField(
            model_name="calendarkey",
            name="user",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="confirmation",
            name="commission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="accounts.commission",
            ),
        ),
        migrations.AddField(
            model_name="entrychange",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="changes",
                to="dockets.entry",
            ),
        ),
        migrations.AddField(
            model_name="party",
            name="docket",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="parties",
                to="dockets.docket",
            ),
        ),
        migrations.AddField(
            model_name="party",
            name="entry",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="dockets.entry",
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="document",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="readings",
                to="dockets.document",
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="reminder",
            name="deadline",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reminders",
                to="dockets.deadline",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="author",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="commission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="submissions",
                to="accounts.commission",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="docket",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="submissions",
                to="dockets.docket",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="entry",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="submission",
                to="dockets.entry",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="on_behalf_of",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="accounts.utility",
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="utility",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="accounts.utility",
            ),
        ),
        migrations.AddField(
            model_name="submittedfile",
            name="file",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="record.storedfile",
            ),
        ),
        migrations.AddField(
            model_name="submittedfile",
            name="redacts",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="redaction",
                to="dockets.submittedfile",
            ),
        ),
        migrations.AddField(
            model_name="submittedfile",
            name="submission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="files",
                to="dockets.submission",
            ),
        ),
        migrations.AddField(
            model_name="subscription",
            name="commission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="subscriptions",
                to="accounts.commission",
            ),
        ),
        migrations.AddField(
            model_name="subscription",
            name="docket",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="dockets.docket",
            ),
        ),
        migrations.AddField(
            model_name="subscription",
            name="utility",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="accounts.utility",
            ),
        ),
        migrations.AddField(
            model_name="alert",
            name="subscription",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="alerts",
                to="dockets.subscription",
            ),
        ),
        migrations.AddConstraint(
            model_name="admission",
            constraint=models.UniqueConstraint(fields=("docket", "user"), name="one_admission"),
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(
                fields=("deadline", "due", "days_before"), name="one_reminder"
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                fields=("commission", "receipt"), name="one_receipt"
            ),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(fields=("subscription", "entry"), name="one_alert"),
        ),
    ]
