"""Drop the old tables. PostgreSQL needs the copying to be committed first."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("audits", "0009_move_data_requests")]

    operations = [migrations.DeleteModel("DataAnswer"), migrations.DeleteModel("DataRequest")]
