"""Reworded labels and help text. No column changes."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audits", "0010_drop_data_requests"),
    ]

    operations = [
        migrations.AlterField(
            model_name="approval",
            name="step",
            field=models.CharField(
                choices=[
                    ("asked", "Approval requested"),
                    ("approved", "Approved"),
                    ("returned", "Returned for changes"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="handwork",
            name="kind",
            field=models.CharField(
                choices=[
                    ("bills", "Sample of customers' bills"),
                    ("vouching", "Entries vouched to their source documents"),
                    ("contract", "Contract review"),
                    ("other", "Other procedure"),
                ],
                max_length=10,
            ),
        ),
    ]
