from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import transaction

from lifecycle.accounts import users
from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import User
from lifecycle.accounts.roles import USER_ROLES, Right, Role
from lifecycle.cli import base
from lifecycle.fleet.selectors import find_site

ROLES = [role.value for role in USER_ROLES]


class Command(base.Command):
    help = "Add users, give them roles, or reset a password. New passwords are printed once."

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        for name, roles in (("create", ROLES), ("role", [*ROLES, "none"])):
            action = actions.add_parser(name)
            action.add_argument("name")
            action.add_argument("--role", required=True, choices=roles)
            where = action.add_mutually_exclusive_group()
            where.add_argument("--site", metavar="CODE", help="Needed where there are several.")
            where.add_argument("--all-sites", action="store_true", help="For the role admin.")
        actions.add_parser("password").add_argument("name")

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        action, name, password = options["action"], options["name"], users.random_password()
        user = users.create_user(OPERATOR, name, password) if action == "create" else _find(name)
        if action == "password":
            users.set_password(OPERATOR, user, password)
        else:
            place = _set_role(user, None if options["role"] == "none" else options["role"], options)
            self.stdout.write(f"The role of {name} at {place} is {options['role']}.")
        if action != "role":
            self.stdout.write(f"Password: {password}")


def _set_role(user: User, role: str | None, options: dict[str, Any]) -> str:
    if not options["all_sites"]:
        site = find_site(OPERATOR, options["site"], Right.ADMINISTER)
        users.set_role(OPERATOR, user, site.pk, role)
        return site.name
    if role not in (Role.ADMIN, None):
        raise CommandError("Only the role admin can hold at all sites.")
    users.set_standing(OPERATOR, user, active=user.is_active, superuser=bool(role))
    return "all sites"


def _find(name: str) -> User:
    if user := User.objects.filter(username=name).first():
        return user
    raise CommandError(f"There is no user named {name}.")
