import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                ("email", models.EmailField(max_length=254, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("is_active", models.BooleanField(default=True)),
                ("is_operator", models.BooleanField(default=False)),
                ("demonstration", models.BooleanField(default=False)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Commission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(max_length=20, unique=True)),
                ("profile_text", models.TextField()),
                ("demonstration", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Utility",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField()),
                ("name", models.CharField(max_length=200, verbose_name="legal name")),
                (
                    "short_name",
                    models.CharField(help_text="As reports and orders refer to it.", max_length=60),
                ),
                (
                    "address",
                    models.CharField(blank=True, max_length=300, verbose_name="office address"),
                ),
                (
                    "parent",
                    models.CharField(blank=True, max_length=200, verbose_name="parent company"),
                ),
                (
                    "certified_on",
                    models.DateField(blank=True, null=True, verbose_name="date of its certificate"),
                ),
                (
                    "certificate_docket",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="docket of its certificate"
                    ),
                ),
                (
                    "customers",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="number of customers"
                    ),
                ),
                (
                    "territory",
                    models.CharField(
                        blank=True,
                        help_text="Completes “serves customers in …”.",
                        max_length=300,
                        verbose_name="area served",
                    ),
                ),
                (
                    "suppliers",
                    models.TextField(
                        blank=True, help_text="One on each line.", verbose_name="gas suppliers"
                    ),
                ),
                (
                    "transporters",
                    models.TextField(
                        blank=True, help_text="One on each line.", verbose_name="pipelines"
                    ),
                ),
                (
                    "commission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="utilities",
                        to="accounts.commission",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Division",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "utility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="divisions",
                        to="accounts.utility",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Appointment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("filer", "Filer"),
                            ("auditor", "Auditor"),
                            ("audit_manager", "Audit manager"),
                            ("clerk", "Clerk"),
                            ("commissioner", "Commissioner"),
                            ("administrator", "Administrator"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "office",
                    models.CharField(
                        choices=[
                            ("chair", "Chair"),
                            ("vice_chair", "Vice chair"),
                            ("member", "Member"),
                        ],
                        default="member",
                        max_length=20,
                    ),
                ),
                ("title", models.CharField(blank=True, max_length=100)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="appointments",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "commission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="appointments",
                        to="accounts.commission",
                    ),
                ),
                (
                    "utility",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="appointments",
                        to="accounts.utility",
                    ),
                ),
            ],
            options={
                "ordering": ["role", "user__name"],
            },
        ),
        migrations.AddConstraint(
            model_name="utility",
            constraint=models.UniqueConstraint(fields=("commission", "slug"), name="one_utility"),
        ),
        migrations.AddConstraint(
            model_name="division",
            constraint=models.UniqueConstraint(fields=("utility", "name"), name="one_division"),
        ),
        migrations.AddConstraint(
            model_name="appointment",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("role", "filer"), ("utility__isnull", False)),
                    models.Q(models.Q(("role", "filer"), _negated=True), ("utility__isnull", True)),
                    _connector="OR",
                ),
                name="only_a_filer_names_a_utility",
            ),
        ),
        migrations.AddConstraint(
            model_name="appointment",
            constraint=models.UniqueConstraint(
                fields=("user", "utility"), name="one_filer_appointment"
            ),
        ),
        migrations.AddConstraint(
            model_name="appointment",
            constraint=models.UniqueConstraint(
                condition=models.Q(("utility__isnull", True)),
                fields=("user", "commission", "role"),
                name="one_appointment",
            ),
        ),
    ]
