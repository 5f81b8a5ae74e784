"""Makes the virtual environment that scripts/serve and scripts/test run in. Standard library only."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")


def prepare(extra: str = "") -> None:
    """Installs again only when the dependencies, or the folder's place, have changed."""
    if sys.version_info < (3, 11):  # noqa: UP036  This runs before the project's own version check can.
        sys.exit(f"Guidelife needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    inputs = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")) + bytes(ROOT)
    digest = hashlib.sha256(inputs).hexdigest()[:16]
    stamp = VENV / f"installed-{extra}-{digest}"
    if stamp.exists() or (VENV / f"installed-dev-{digest}").exists():
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    if not any(BIN.glob("pip*")):
        venv.create(VENV, with_pip=True)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
    if subprocess.call([BIN / "python", *install, "-e", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit("The installation failed. Its reason is above.")
    for old in VENV.glob(f"installed-{extra}-*"):
        old.unlink()
    stamp.touch()


def run(*arguments: str) -> NoReturn:
    """Become the environment's Python, so that signals reach it."""
    command = [str(BIN / "python"), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
