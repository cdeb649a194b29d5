from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("dockets", "0002_record"),
    ]

    operations = [
        migrations.AddField(
            model_name="docket",
            name="closing",
            field=models.TextField(blank=True),
        ),
    ]
