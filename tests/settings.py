"""The product's settings, with a data folder, database and queue of this test process's own."""

import atexit
import os
import secrets
import shutil
import tempfile

for _name in ("CELERY_BROKER_URL", *(name for name in os.environ if name.startswith("GUIDELIFE_"))):
    os.environ.pop(_name, None)
os.environ["GUIDELIFE_DATA_DIR"] = tempfile.mkdtemp(prefix="guidelife-test-")
atexit.register(shutil.rmtree, os.environ["GUIDELIFE_DATA_DIR"], ignore_errors=True)

from lifecycle.settings import *  # noqa: E402, F403
from lifecycle.settings import DATA_DIR, DATABASES  # noqa: E402

_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": str(DATA_DIR / "test.sqlite3") if _sqlite else f"guidelife_test_{secrets.token_hex(4)}"
}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
