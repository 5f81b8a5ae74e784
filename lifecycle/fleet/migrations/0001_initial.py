import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Axis",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tag", models.CharField(max_length=200)),
                ("tag_key", models.TextField()),
                ("description", models.CharField(blank=True, max_length=200)),
                ("installed_at", models.DateTimeField()),
                ("initial_km", models.FloatField(null=True)),
                ("last_lubricated_at", models.DateTimeField(null=True)),
                ("registered_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="GuideType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("name_key", models.TextField()),
                ("saved_at", models.DateTimeField(auto_now=True)),
                ("saved_by", models.CharField(max_length=250)),
                ("spec", models.JSONField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Machine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("name_key", models.TextField()),
                ("area", models.CharField(blank=True, max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=40)),
                ("code_key", models.TextField(unique=True)),
                ("name", models.CharField(max_length=200)),
                ("time_zone", models.CharField(max_length=64)),
                ("calendar_limit_months", models.PositiveSmallIntegerField(default=36)),
                ("blind_limit_months", models.PositiveSmallIntegerField(default=12)),
                ("simulated", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="DutyRevision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("effective_at", models.DateTimeField(null=True)),
                ("duty", models.JSONField()),
                ("recorded_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("recorded_by", models.CharField(max_length=250)),
                ("voided_at", models.DateTimeField(null=True)),
                (
                    "axis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="revisions", to="fleet.axis"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FittedGuide",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fitted_at", models.DateTimeField(null=True)),
                ("spec", models.JSONField()),
                ("voided_at", models.DateTimeField(null=True)),
                (
                    "axis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="guides", to="fleet.axis"
                    ),
                ),
                (
                    "guide_type",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fitted",
                        to="fleet.guidetype",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="axis",
            name="machine",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="axes", to="fleet.machine"
            ),
        ),
        migrations.AddField(
            model_name="machine",
            name="site",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="machines", to="fleet.site"
            ),
        ),
        migrations.AddField(
            model_name="guidetype",
            name="site",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="fleet.site"),
        ),
        migrations.CreateModel(
            name="Calculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("name_key", models.TextField()),
                ("saved_at", models.DateTimeField(auto_now=True)),
                ("saved_by", models.CharField(max_length=250)),
                ("request", models.JSONField()),
                (
                    "extras",
                    models.JSONField(default=dict, help_text="The library type and the requirement that went with it."),
                ),
                (
                    "site",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="fleet.site"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="axis",
            name="site",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="axes", to="fleet.site"),
        ),
        migrations.AddConstraint(
            model_name="machine",
            constraint=models.UniqueConstraint(fields=("site", "name_key"), name="one_machine_name_a_site"),
        ),
        migrations.AddConstraint(
            model_name="guidetype",
            constraint=models.UniqueConstraint(fields=("site", "name_key"), name="one_guidetype_name_a_site"),
        ),
        migrations.AddConstraint(
            model_name="calculation",
            constraint=models.UniqueConstraint(fields=("site", "name_key"), name="one_calculation_name_a_site"),
        ),
        migrations.AddConstraint(
            model_name="axis",
            constraint=models.UniqueConstraint(fields=("tag_key", "site"), name="one_tag_a_site"),
        ),
    ]
