from lifecycle.accounts import users
from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import Token
from lifecycle.accounts.tokens import create_token

PUBLIC = {"password-forgotten", "password-set", "oidc", "openid_connect_callback"}
ADMIN = {"GET": "admin", "POST": "admin"}
ROUTES = {
    "profile": ("", {"GET": "viewer", "POST": "viewer"}),
    "users": ("", {"GET": "admin"}),
    "user-new": ("", ADMIN),
    "user-link": ("user", {"POST": "admin"}),
    "user-edit": ("user", ADMIN),
    "tokens": ("", {"GET": "admin"}),
    "token-new": ("", ADMIN),
    "token-revoke": ("token", ADMIN),
    "audit": ("", {"GET": "admin"}),
    "metrics": ("", {"GET": "root"}),
}


def objects(api, site, ids):
    create_token(OPERATOR, "SECRET", "viewer", site.pk)
    user = users.add_member(OPERATOR, "SECRET", {site.pk: "viewer"})
    return {"user": user.pk, "token": Token.objects.get(name="SECRET").pk}
