from collections import Counter
from typing import Any

from django.db import migrations

from lifecycle.condition.census import Entry, classes_of


def take_census(apps: Any, schema_editor: Any) -> None:
    statuses = apps.get_model("condition", "AxisStatus").objects.values_list(*Entry._fields)
    counts = Counter(each for row in statuses.iterator() for each in classes_of(Entry(*row)))
    headcount = apps.get_model("condition", "Headcount")
    headcount.objects.bulk_create(
        headcount(site_id=site_id, measure=measure, bucket=bucket, count=count, folded=True)
        for (site_id, measure, bucket), count in counts.items()
    )


class Migration(migrations.Migration):
    dependencies = [("condition", "0007_census")]
    operations = [migrations.RunPython(take_census, migrations.RunPython.noop)]
