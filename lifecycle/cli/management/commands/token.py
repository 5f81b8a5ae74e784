from typing import Any

from django.core.management import CommandError, CommandParser
from rich.table import Table

from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import Token
from lifecycle.accounts.roles import Right, Role
from lifecycle.accounts.tokens import create_token, revoke_token
from lifecycle.cli import base
from lifecycle.fleet.selectors import find_site


class Command(base.Command):
    help = "Create, list or revoke API tokens."

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        create = actions.add_parser("create", help="Print a new token as the last line.")
        create.add_argument("name")
        create.add_argument("--role", required=True, choices=Role.values)
        create.add_argument("--site", metavar="CODE", help="Without it, the role holds at every site.")
        create.add_argument("--days", type=int, help="How long it is valid. Without it, until it is revoked.")
        actions.add_parser("list")
        actions.add_parser("revoke").add_argument("id", type=int, help="From `token list`.")

    def handle(self, *args: Any, **options: Any) -> None:
        tokens = Token.objects.filter(revoked_at=None).select_related("site").order_by("pk")
        if options["action"] == "create":
            site_id = find_site(OPERATOR, options["site"], Right.ADMINISTER).pk if options["site"] is not None else None
            secret = create_token(OPERATOR, options["name"], options["role"], site_id, options["days"])
            self.stderr.write("Keep this token now: it is not shown again.", style_func=str)
            self.stdout.write(secret)
        elif options["action"] == "list":
            table = Table("Id", "Name", "Role", "Site", "Expires, UTC", "Last used, UTC")
            for each in tokens:
                times = [f"{at:%Y-%m-%d %H:%M}" if at else "never" for at in (each.expires_at, each.last_used_at)]
                table.add_row(str(each.pk), each.name, each.role, each.site.code if each.site else "all", *times)
            self.console.print(table)
        elif token := tokens.filter(pk=options["id"]).first():
            revoke_token(OPERATOR, token)
            self.stdout.write(f"Revoked {token.name}.")
        else:
            raise CommandError(f"There is no token {options['id']}. See `guidelife token list`.")
