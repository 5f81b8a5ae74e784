"""The Celery application: `celery -A lifecycle worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lifecycle.settings")

app = Celery("guidelife")
app.config_from_object("django.conf:settings", namespace="CELERY")
