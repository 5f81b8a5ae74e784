import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Batch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "state",
                    models.CharField(
                        choices=[("pending", "Pending"), ("done", "Done"), ("failed", "Failed")],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("sender", models.CharField(max_length=250)),
                ("sender_key", models.CharField(max_length=50)),
                (
                    "site_ids",
                    models.JSONField(
                        help_text="Where the sender could send at the time; null for everywhere.", null=True
                    ),
                ),
                ("body", models.BinaryField()),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(null=True)),
                ("attempts", models.IntegerField(default=0)),
                ("accepted", models.IntegerField(default=0)),
                ("duplicate", models.IntegerField(default=0)),
                ("held", models.IntegerField(default=0)),
                ("rejected", models.JSONField(default=list)),
                ("error", models.TextField(blank=True)),
            ],
            options={
                "indexes": [models.Index(fields=["state", "queued_at"], name="telemetry_b_state_72b13d_idx")],
            },
        ),
        migrations.CreateModel(
            name="Meter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("odometer", "Odometer (running distance)"),
                            ("cycles", "Cycle counter (there and back)"),
                            ("strokes", "Stroke counter (one way)"),
                            ("hours", "Hours in motion"),
                            ("distance", "Distance since the reading before"),
                            ("position", "Position"),
                        ],
                        max_length=10,
                    ),
                ),
                ("unit", models.CharField(blank=True, max_length=2)),
                ("rollover", models.FloatField(null=True)),
                ("restarts", models.BooleanField(default=False)),
                ("scale", models.FloatField(default=1)),
                ("source_key", models.CharField(blank=True, max_length=200)),
                ("stale_after_hours", models.FloatField(default=96)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("retired_at", models.DateTimeField(null=True)),
                ("rules_key", models.CharField(blank=True, max_length=64)),
                ("total", models.FloatField(default=0)),
                (
                    "marks",
                    models.JSONField(
                        default=dict, help_text="The total at each instant that the status last asked about."
                    ),
                ),
                (
                    "outages",
                    models.JSONField(default=dict, help_text="End → start of each silence that lost the count."),
                ),
                ("held_count", models.IntegerField(default=0)),
                ("restart_count", models.IntegerField(default=0)),
                ("first_at", models.DateTimeField(null=True)),
                ("latest_at", models.DateTimeField(help_text="No stored reading is later than this.", null=True)),
                ("cursor_at", models.DateTimeField(null=True)),
                ("cursor_value", models.FloatField(null=True)),
                ("changed_at", models.DateTimeField(null=True)),
                (
                    "axis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="meters", to="fleet.axis"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DailyTravel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("amount", models.FloatField()),
                (
                    "meter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="days",
                        to="telemetry.meter",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("order_at", models.DateTimeField()),
                ("since_at", models.DateTimeField(null=True)),
                ("value", models.FloatField(null=True)),
                ("step", models.FloatField()),
                (
                    "repeat",
                    models.IntegerField(
                        help_text="Numbers the positions that share one time stamp; negative for gaps."
                    ),
                ),
                (
                    "state",
                    models.SmallIntegerField(
                        choices=[
                            (1, "Counted"),
                            (2, "Starting point"),
                            (3, "Unavailable"),
                            (4, "Counter restarted"),
                            (5, "Counted after a restart"),
                            (6, "Held: lower than the last counted reading"),
                            (7, "Held: more travel than the guide can cover in the time"),
                            (8, "Voided"),
                        ]
                    ),
                ),
                ("review", models.SmallIntegerField(choices=[(0, "None"), (1, "Accept"), (2, "Reset"), (3, "Void")])),
                ("reset", models.BooleanField()),
                (
                    "meter",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="telemetry.meter",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.UniqueConstraint(
                condition=models.Q(("retired_at", None)), fields=("axis",), name="one_meter_in_use"
            ),
        ),
        migrations.AddConstraint(
            model_name="dailytravel",
            constraint=models.UniqueConstraint(fields=("meter", "day"), name="one_total_a_day"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(fields=["meter", "order_at"], name="reading_order"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(condition=models.Q(("state__in", [6, 7, 4])), fields=["meter"], name="reading_doubt"),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(fields=("meter", "at", "repeat"), name="one_reading_a_time"),
        ),
    ]
