"""Celery: the broker, the queues and the schedule; and retention."""

from django.core.exceptions import ImproperlyConfigured
from kombu.transport import TRANSPORT_ALIASES

from lifecycle.settings.environment import address, env

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "memory://localhost/"
_scheme = CELERY_BROKER_URL.partition("://")[0]
if _scheme.partition("+")[0] not in TRANSPORT_ALIASES:
    raise ImproperlyConfigured("CELERY_BROKER_URL must be a broker's address, such as redis://host:6379/0")
if ";" not in CELERY_BROKER_URL:  # That would list several.
    address("CELERY_BROKER_URL", _scheme)
BROKER_IN_PROCESS = CELERY_BROKER_URL.startswith("memory:")
CELERY_TASK_DEFAULT_QUEUE = env.str("GUIDELIFE_QUEUE", "") or "guidelife"
SLOW_QUEUE = f"{CELERY_TASK_DEFAULT_QUEUE}.slow"  # So that a long import or a mail server never holds up readings.
CELERY_TASK_QUEUES = {name: {"routing_key": name} for name in (CELERY_TASK_DEFAULT_QUEUE, SLOW_QUEUE)}
CELERY_TASK_ROUTES = {"guidelife.slow.*": {"queue": SLOW_QUEUE}}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.05} if BROKER_IN_PROCESS else {}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_IMPORTS = [
    f"lifecycle.{name}.tasks" for name in ("accounts", "workflows", "jobs", "notify", "reports", "imports")
]
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # Keeps no file: what is due is in the database.
_every_s = {"sweep": 15, "sweep_jobs": 15, "sweep_messages": 15, "mail_reports": 60}
_every_s |= {"slow.heartbeat": 15, "slow.clear_sessions": 3600, "slow.apply_retention": 3600}
CELERY_BEAT_SCHEDULE = {task: {"task": f"guidelife.{task}", "schedule": every_s} for task, every_s in _every_s.items()}

_days = env.str("GUIDELIFE_KEEP_READINGS_DAYS", "").strip()
if _days and not (_days.isdecimal() and 1 <= int(_days) <= 36_500):
    raise ImproperlyConfigured("GUIDELIFE_KEEP_READINGS_DAYS must be a whole number of days, from 1 to 36500.")
KEEP_READINGS_DAYS = int(_days) if _days else None
