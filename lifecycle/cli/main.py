"""manage.py under its own name."""

import os
import sys
from importlib import import_module
from importlib.metadata import version

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class

STANDALONE = ("size", "decode")  # These need no settings, data folder or database.
OVERVIEW = """usage: guidelife COMMAND [options]

  serve       Run the web app, a worker and the scheduler
  size        Calculate life and lubrication for a JSON request
  decode      Explain a designation
  import      Load a file
  report      Write a report as CSV, XLSX or PDF
  backup      Write everything to one file, also while Guidelife runs
  restore     Load a backup, into SQLite or PostgreSQL
  token       Create, list or revoke API tokens
  user        Add users, give them roles, or reset a password
  worker      Run a worker as its own process
  beat        Run the scheduler as its own process
  connectors  Run the live sources as their own process
  health      Check the database, the broker and the workers

`guidelife COMMAND --help` has the options. `guidelife help` lists Django's commands too."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="replace", line_buffering=True)  # type: ignore[union-attr]
    name = sys.argv[1] if len(sys.argv) > 1 else "--help"
    if name in ("--help", "-h"):
        print(OVERVIEW)
    elif name == "--version":
        print(version("guidelife"))
    elif name in STANDALONE:
        load_command_class("lifecycle.cli", name).run_from_argv(sys.argv)
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lifecycle.settings")
        try:
            import_module(os.environ["DJANGO_SETTINGS_MODULE"])
        except ImproperlyConfigured as error:
            sys.exit(str(error))
        execute_from_command_line(sys.argv)
