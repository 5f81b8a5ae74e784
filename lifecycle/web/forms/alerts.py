"""Handling alerts, destinations and subscriptions."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from lifecycle.accounts.models import User
from lifecycle.fleet.models import Site
from lifecycle.notify.models import Destination
from lifecycle.web.forms.base import Choice, Number, PathForm, Text

SNOOZE_DAYS = (1, 3, 7, 14, 30, 90)


def levels() -> dict[str, str]:
    return {"": _("Nothing"), "due": _("Due alerts"), "warning": _("Warnings and due alerts")}


def language_field() -> Choice:
    return Choice(_("Language of the messages"), dict(settings.LANGUAGES), initial=get_language())


class HandlingForm(PathForm):
    """The fields of every action. Each action takes its own from it."""

    def __init__(self, data: Any, users: Iterable[User], **more: Any) -> None:
        super().__init__(data, **more)
        names = {user.username: user.get_full_name() or user.username for user in users}
        spans = {days: ngettext("%(count)s day", "%(count)s days", days) % {"count": days} for days in SNOOZE_DAYS}
        self.fields["assignee"] = Text(_("Assign to"), widget=forms.Select(choices=[("", _("Nobody")), *names.items()]))
        self.fields["days"] = Number(_("Snooze for"))
        self.fields["days"].widget = forms.Select(choices=spans.items())
        self.fields["text"] = Text(_("Comment"), widget=forms.Textarea({"rows": 3}))
        self.fields["level"] = Text("", widget=forms.HiddenInput)


class SubscriptionForm(PathForm):
    def __init__(self, data: Any = None, **more: Any) -> None:
        super().__init__(data, **more)
        hours = {hour: f"{hour:02}:00" for hour in range(24)}
        self.fields |= {
            "at_once_level": Choice(
                _("Send at once"), levels(), _("Alerts that arise together come as one message."), initial="warning"
            ),
            "digest_level": Choice(_("Daily digest"), levels(), _("All that is open, on days when something is.")),
            "digest_hour": Choice(_("Time of the digest"), hours, _("On the site's clock."), initial=7),
            "escalate_after_hours": Number(
                _("Escalate after, hours"),
                _("One message when a due alert stays unacknowledged this long. Leave it empty for none."),
            ),
        }


class OwnSubscriptionForm(SubscriptionForm):
    def __init__(self, data: Any = None, **more: Any) -> None:
        super().__init__(data, **more)
        self.fields["language"] = language_field()


class NewDestinationForm(SubscriptionForm):
    def __init__(self, data: Any, sites: Sequence[Site], *, for_all_sites: bool) -> None:
        super().__init__(data)
        places = {site.code: site.name for site in sites} | ({"": _("All sites")} if for_all_sites else {})
        kinds = {
            "email": _("E-mail"),
            "apprise": _("Teams, Slack or another service"),
            "webhook": _("Signed webhook, for your own software"),
        }
        self.wish_names = list(self.fields)
        self.fields = {
            "name": Text(_("Name"), hint=_("Maintenance team"), required=True),
            "kind": Choice(_("Kind"), kinds),
            "address": _address_field(
                _(
                    "An e-mail address, the URL that Teams or Slack gave you, an Apprise URL or a webhook's URL. "
                    "A URL is not shown again."
                ),
                required=True,
            ),
            "language": language_field(),
            "site": Choice(_("Site"), places, initial=next(iter(places))),
            **self.fields,
        }


class DestinationForm(PathForm):
    def __init__(self, data: Any, destination: Destination) -> None:
        is_mail = destination.kind == Destination.Kind.EMAIL
        shown = {"name": destination.name, "language": destination.language}
        super().__init__(data, document=shown | {"address": destination.address if is_mail else None})
        self.fields |= {
            "name": Text(_("Name"), required=True),
            "address": _address_field("" if is_mail else _("Leave it empty to keep the stored URL."), required=is_mail),
            "language": language_field(),
        }


def _address_field(help_text: str, *, required: bool) -> Text:
    widget = forms.TextInput({"autocomplete": "off", "spellcheck": "false", "autocapitalize": "none"})
    return Text(_("Address"), help_text, required=required, widget=widget)
