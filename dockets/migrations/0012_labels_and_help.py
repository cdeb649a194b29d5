"""Reworded labels and help text. No column changes."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("dockets", "0011_moves_and_captions"),
    ]

    operations = [
        migrations.AlterField(
            model_name="contact",
            name="method",
            field=models.CharField(
                choices=[("email", "E-mail"), ("post", "Mail")],
                default="email",
                max_length=10,
                verbose_name="serve by",
            ),
        ),
        migrations.AlterField(
            model_name="delivery",
            name="method",
            field=models.CharField(
                choices=[("email", "E-mail"), ("post", "Mail")],
                default="email",
                max_length=10,
                verbose_name="serve by",
            ),
        ),
        migrations.AlterField(
            model_name="delivery",
            name="state",
            field=models.CharField(
                choices=[
                    ("sending", "Being sent"),
                    ("to_post", "To be mailed"),
                    ("failed", "E-mail failed"),
                    ("sent", "Sent by e-mail"),
                    ("posted", "Mailed"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="document",
            name="text",
            field=models.CharField(
                choices=[
                    ("waiting", "Text is being processed"),
                    ("searchable", "Searchable"),
                    ("partly", "Searchable in part"),
                    ("none", "Not searchable"),
                ],
                default="waiting",
                max_length=10,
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
                    ("respondent", "Respondent"),
                    ("party", "Party"),
                    ("intervenor", "Intervenor"),
                    ("asking", "Intervention pending"),
                    ("denied", "Intervention denied"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="submission",
            name="state",
            field=models.CharField(
                choices=[
                    ("draft", "Draft"),
                    ("sent", "Pending review"),
                    ("accepted", "Accepted"),
                    ("rejected", "Rejected"),
                ],
                default="draft",
                max_length=10,
            ),
        ),
    ]
