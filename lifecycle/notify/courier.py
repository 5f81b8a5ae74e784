"""Makes one call to an admin's URL: an order as JSON on standard input, [cause, detail] on standard output.

It is a process of its own because the address guard cannot be taken off a process again, because only a process
can be given a firm deadline, and so that no library writes the URL into our log. No Django.
"""

import json
import sys
from typing import Any

import requests

from lifecycle.notify.guard import AllowList, Guard

TIMEOUT_S = 10
FILE_OPTIONS = ("template", "keyfile", "subfile")
LOCAL_SERVICES = ("NotifyVapid", "NotifyIPP")  # They use HTTP, but read key files or drive a printer.
Outcome = tuple[str, str]
DONE = ("", "")


def post(order: dict[str, Any]) -> Outcome:
    options = {"headers": order["headers"], "timeout": TIMEOUT_S, "allow_redirects": False, "stream": True}
    try:
        status = requests.post(order["url"], order["body"].encode(), **options).status_code
    except requests.exceptions.SSLError:
        return "certificate", ""
    except ValueError:
        return "bad_address", ""
    except OSError:
        return "unreachable", ""
    return DONE if 200 <= status < 300 else ("refused", f"HTTP {status}")


def notify(order: dict[str, Any]) -> Outcome:
    """An order without a body only checks the URL, and gives the service's name as the detail."""
    import apprise  # Half a second that a webhook need not wait.

    options = apprise.plugins.url_to_dict(order["url"])
    if not options:
        return "bad_address", ""
    reads_file = any(value and name.startswith(FILE_OPTIONS) for name, value in options.items())
    if reads_file or not _is_web_service(apprise.plugins.N_MGR[options["schema"]]):
        return "unsupported", ""
    if AllowList(order["allow"]).rules_out(options.get("host") or ""):
        return "private", ""
    service = apprise.Apprise.instantiate(options | {"redirect": False})
    if service is None:
        return "bad_address", ""
    if "body" not in order:
        return "", str(service.service_name)
    # Told that the body is text, Apprise escapes it for each service's markup. It does not do so for all titles.
    sent = apprise.Apprise(service).notify(order["body"], "Guidelife", order["tone"], apprise.NotifyFormat.TEXT)
    return DONE if sent else ("refused", "")


def _is_web_service(plugin: type) -> bool:
    """Plugins for the desktop, the system log, local programs and raw sockets have no use for `requests`."""
    modules = {each.__module__ for each in plugin.__mro__} - {"apprise.plugins.base"}
    speaks_http = any(
        name.startswith("apprise.plugins.") and hasattr(sys.modules[name], "requests") for name in modules
    )
    return speaks_http and plugin.__name__ not in LOCAL_SERVICES


def main() -> None:
    order = json.load(sys.stdin)
    sys.addaudithook(guard := Guard(AllowList(order["allow"])))
    try:
        outcome = post(order) if order["kind"] == "webhook" else notify(order)
    except Exception as error:  # Its text may hold the URL.
        outcome = "bad_address", type(error).__name__
    json.dump(("private", "") if guard.refused_all else outcome, sys.stdout)


if __name__ == "__main__":
    main()
