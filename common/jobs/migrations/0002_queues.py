from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="job",
            name="queue",
            field=models.CharField(default="quick", max_length=10),
        ),
        migrations.AddField(
            model_name="job",
            name="scope",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name="job",
            name="stopped",
            field=models.BooleanField(default=False),
        ),
    ]
