"""Who is acting, and where they may."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.utils.text import get_text_list
from django.utils.translation import gettext as _

from lifecycle.accounts.models import Token, User
from lifecycle.accounts.roles import HOLDERS, Right, Role

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Actor:
    name: str
    key: str  # Stable and unique, unlike the name.
    role_everywhere: str | None = None
    roles: Mapping[int, str] = field(default_factory=dict)

    @classmethod
    def of_user(cls, user: User) -> "Actor":
        name, key = user.get_full_name() or user.username, f"user:{user.pk}"
        if user.is_superuser:
            return cls(name, key, Role.ADMIN)
        return cls(name, key, roles=dict(user.memberships.values_list("site_id", "role")))

    @classmethod
    def of_token(cls, token: Token) -> "Actor":
        name, key = f"{token.name} (token)", f"token:{token.pk}"
        return cls(name, key, roles={token.site_id: token.role}) if token.site_id else cls(name, key, token.role)

    @property
    def is_root(self) -> bool:
        """An admin of all sites."""
        return self.role_everywhere == Role.ADMIN

    def is_user(self, user: User) -> bool:
        return self.key == f"user:{user.pk}"

    def site_ids(self, right: Right) -> list[int] | None:
        """The sites at which the actor holds the right; None for all of them."""
        if self.role_everywhere in HOLDERS[right]:
            return None
        return [site_id for site_id, role in self.roles.items() if role in HOLDERS[right]]

    def scope(self, rows: QuerySet[M], right: Right = Right.VIEW, *, by: str = "site_id") -> QuerySet[M]:
        site_ids = self.site_ids(right)
        return rows if site_ids is None else rows.filter(**{f"{by}__in": site_ids})

    def can(self, right: Right, site_id: int | None) -> bool:
        """With no site: whether the right holds for the whole installation."""
        site_ids = self.site_ids(right)
        return site_ids is None or site_id in site_ids

    def rights_at(self, site_id: int | None) -> dict[str, bool]:
        return {right.value: self.can(right, site_id) for right in Right}

    @property
    def rights_anywhere(self) -> dict[str, bool]:
        return {right.value: self.site_ids(right) != [] for right in Right}

    def require(self, right: Right, site_id: int | None) -> None:
        if not self.can(right, site_id):
            if site_id:
                raise _denied(right, _("This needs the role %(roles)s at this site."))
            raise _denied(right, _("This needs the role %(roles)s for all sites."))

    def require_anywhere(self, right: Right) -> None:
        if self.site_ids(right) == []:
            raise _denied(right, _("This needs the role %(roles)s at a site."))


def _denied(right: Right, message: str) -> PermissionDenied:
    return PermissionDenied(message % {"roles": get_text_list([Role(role).label for role in HOLDERS[right]], _("or"))})


NOBODY = Actor("Nobody", "nobody")
SYSTEM = Actor("Guidelife", "system", Role.ADMIN)
OPERATOR = Actor("Command line", "operator", Role.ADMIN)
