"""Link each date of a schedule to the entry that set it, and to the filing that met it."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("hearings", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="milestone",
            name="set_by",
            field=models.ForeignKey("dockets.entry", models.PROTECT, related_name="+"),
        ),
        migrations.AddField(
            model_name="milestone",
            name="met_by",
            field=models.ForeignKey("dockets.entry", models.PROTECT, null=True, related_name="+"),
        ),
    ]
