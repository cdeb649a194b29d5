import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import common.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("dockets", "0001_initial"),
        ("record", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Letter",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("pending", "Pending"),
                            ("suspended", "Suspended"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("supplemented", "Supplemented"),
                        ],
                        default="draft",
                        max_length=12,
                    ),
                ),
                ("drafted_at", models.DateTimeField(default=common.clock.now)),
                ("version", models.PositiveIntegerField(default=1)),
                ("replaces_whole", models.BooleanField(default=False)),
                ("subject", models.CharField(max_length=200)),
                ("text", models.TextField(blank=True)),
                ("tier", models.CharField(max_length=20)),
                ("requested_on", models.DateField()),
                ("waiver", models.TextField(blank=True)),
                ("ordered_by", models.CharField(blank=True, max_length=200)),
                (
                    "utility_type",
                    models.CharField(
                        choices=[
                            ("GAS", "Gas"),
                            ("ELC", "Electric"),
                            ("PLC", "Pipeline"),
                            ("HEAT", "Heat"),
                            ("WATER", "Water"),
                        ],
                        default="GAS",
                        max_length=5,
                    ),
                ),
                ("contact_name", models.CharField(blank=True, max_length=200)),
                ("contact_phone", models.CharField(blank=True, max_length=40)),
                ("contact_email", models.EmailField(blank=True, max_length=254)),
                ("keywords", models.CharField(blank=True, max_length=200)),
                (
                    "frequency",
                    models.CharField(
                        choices=[
                            ("monthly", "Monthly"),
                            ("quarterly", "Quarterly"),
                            ("annual", "Annual"),
                            ("one-time", "One-time"),
                            ("other", "Other"),
                        ],
                        default="one-time",
                        max_length=10,
                    ),
                ),
                ("complies_with", models.CharField(blank=True, max_length=200)),
                ("differences", models.TextField(blank=True)),
                ("revenue_effect", models.DecimalField(decimal_places=3, max_digits=7, null=True)),
                ("rate_effect", models.DecimalField(decimal_places=3, max_digits=7, null=True)),
                ("class_effects", models.TextField(blank=True)),
                ("service_changes", models.TextField(blank=True)),
                ("number", models.CharField(blank=True, max_length=20)),
                ("tier_name", models.TextField(blank=True)),
                ("effect", models.CharField(blank=True, max_length=20)),
                ("may_be_deemed_approved", models.BooleanField(default=False)),
                ("earliest_on", models.DateField(null=True)),
                ("overlapped", models.JSONField(default=list)),
                ("suspended_until", models.DateField(null=True)),
                ("referred_on", models.DateField(null=True)),
                ("effective_on", models.DateField(null=True)),
                ("took_effect", models.BooleanField(default=False)),
                ("closed_on", models.DateField(null=True)),
                (
                    "amendment",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="letter",
                        to="tariffs.amendment",
                    ),
                ),
                (
                    "disposition",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dockets.entry",
                    ),
                ),
                (
                    "drafted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="letter",
                        to="dockets.entry",
                    ),
                ),
                (
                    "prior_letter",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="advice.letter",
                    ),
                ),
                (
                    "protest_deadline",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dockets.deadline",
                    ),
                ),
                (
                    "reply_deadline",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dockets.deadline",
                    ),
                ),
                (
                    "review_deadline",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dockets.deadline",
                    ),
                ),
                (
                    "supplements",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supplement",
                        to="advice.letter",
                    ),
                ),
                (
                    "utility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="letters",
                        to="accounts.utility",
                    ),
                ),
            ],
            options={
                "ordering": ["-amendment__sequence", "-drafted_at"],
            },
        ),
        migrations.CreateModel(
            name="Protest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                ("grounds", models.JSONField()),
                ("text", models.TextField()),
                ("late", models.BooleanField()),
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dockets.entry",
                    ),
                ),
                (
                    "letter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protests",
                        to="advice.letter",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Reply",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField()),
                ("late", models.BooleanField()),
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dockets.entry",
                    ),
                ),
                (
                    "letter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replies",
                        to="advice.letter",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Workpaper",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("filename", models.CharField(max_length=200)),
                ("media_type", models.CharField(max_length=100)),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="record.storedfile",
                    ),
                ),
                (
                    "letter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="workpapers",
                        to="advice.letter",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="letter",
            constraint=models.UniqueConstraint(
                condition=models.Q(("number", ""), _negated=True),
                fields=("utility", "number"),
                name="one_letter",
            ),
        ),
    ]
