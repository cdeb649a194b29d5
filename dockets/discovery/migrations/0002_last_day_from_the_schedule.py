"""The last day to send a data request is a date of the procedural schedule."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("discovery", "0001_initial")]

    operations = [migrations.RemoveField("discoveryterms", "closes_on")]
