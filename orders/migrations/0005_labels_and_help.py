"""Reworded labels and help text. No column changes."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("orders", "0004_hearing_officers"),
    ]

    operations = [
        migrations.AlterField(
            model_name="compliance",
            name="step",
            field=models.CharField(
                choices=[
                    ("filed", "Filed, pending staff review"),
                    ("returned", "Does not comply"),
                    ("met", "Complied with"),
                    ("lifted", "Lifted"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="reference",
            name="relation",
            field=models.CharField(
                choices=[
                    ("confirms", "Confirmed by"),
                    ("varies", "Varied by"),
                    ("corrects", "Corrected by"),
                    ("reviews", "Reviewed in"),
                    ("supersedes", "Rates superseded by"),
                ],
                max_length=20,
            ),
        ),
    ]
