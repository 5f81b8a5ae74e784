import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Alert",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("regrease", "Regrease"),
                            ("end_of_life", "End of life"),
                            ("meter_stale", "Silent meter"),
                            ("meter_fault", "Meter fault"),
                            ("design_limit", "Design limit"),
                        ],
                        max_length=20,
                    ),
                ),
                ("level", models.CharField(choices=[("warning", "Warning"), ("due", "Due")], max_length=10)),
                ("message", models.TextField()),
                (
                    "counts_from",
                    models.DateTimeField(
                        help_text="The regrease or fitting that the share is counted from.", null=True
                    ),
                ),
                ("opened_at", models.DateTimeField()),
                ("level_since", models.DateTimeField()),
                ("closed_at", models.DateTimeField(null=True)),
                (
                    "axis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="alerts", to="fleet.axis"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("closed_at", None)), fields=("axis", "kind"), name="one_open_alert"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="AxisStatus",
            fields=[
                (
                    "axis",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="status",
                        serialize=False,
                        to="fleet.axis",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("overdue", "Overdue"), ("due_soon", "Due soon"), ("check", "Check"), ("ok", "OK")],
                        max_length=10,
                    ),
                ),
                ("urgency", models.FloatField(help_text="The larger of the two shares used, for sorting.")),
                ("guide_name", models.CharField(max_length=200)),
                ("search_text", models.TextField()),
                ("measured_km", models.FloatField()),
                ("estimated_km", models.FloatField()),
                ("km_per_day", models.FloatField(null=True)),
                ("rate_is_measured", models.BooleanField()),
                ("life_state", models.CharField(max_length=10)),
                ("life_km", models.FloatField(null=True)),
                ("life_used", models.FloatField(null=True)),
                ("end_of_life_on", models.DateField(null=True)),
                ("lubricated_at", models.DateTimeField(null=True)),
                ("km_since_lubrication", models.FloatField()),
                ("lubrication_is_estimated", models.BooleanField()),
                ("lubrication_used", models.FloatField()),
                ("lubrication_due_on", models.DateField(null=True)),
                ("interval_km", models.FloatField(null=True)),
                ("interval_months", models.FloatField()),
                ("computed_at", models.DateTimeField()),
                ("next_change_at", models.DateTimeField(db_index=True)),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="fleet.site"
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["site", "state"], name="condition_a_site_id_4b9ed0_idx"),
                    models.Index(fields=["-urgency", "axis"], name="condition_a_urgency_b4f799_idx"),
                    models.Index(fields=["lubrication_due_on"], name="condition_a_lubrica_b8ee73_idx"),
                ],
            },
        ),
    ]
