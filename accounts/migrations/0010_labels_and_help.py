"""Reworded labels and help text. No column changes."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0009_setup_riders"),
    ]

    operations = [
        migrations.AlterField(
            model_name="utility",
            name="certificate_docket",
            field=models.CharField(
                blank=True, max_length=40, verbose_name="certificate docket number"
            ),
        ),
        migrations.AlterField(
            model_name="utility",
            name="certified_on",
            field=models.DateField(blank=True, null=True, verbose_name="certificate date"),
        ),
        migrations.AlterField(
            model_name="utility",
            name="short_name",
            field=models.CharField(
                help_text="The name that reports and orders use.", max_length=60
            ),
        ),
        migrations.AlterField(
            model_name="utility",
            name="territory",
            field=models.CharField(
                blank=True,
                help_text="This completes the phrase “serves customers in …”.",
                max_length=300,
                verbose_name="area served",
            ),
        ),
    ]
