from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors.links import add_link
from lifecycle.connectors.sources import save_source

PUBLIC = set()
FORM = {"GET": "admin", "POST": "admin"}
ROUTES = {
    "api:influx": ("source", {"POST": "admin"}),
    "api:influx-write": ("source", {"POST": "admin"}),
    "sources": ("", {"GET": "admin"}),
    "source-new": ("", FORM),
    "source": ("source", {"GET": "admin"}),
    "source-edit": ("source", FORM),
    "source-test": ("source", {"POST": "admin"}),
    "source-trust": ("source", {"POST": "admin"}),
    "source-certificate": ("source", {"GET": "admin"}),
    "source-token": ("source", FORM),
    "source-map": ("source", FORM),
    "source-unmap": ("source link", FORM),
    "source-delete": ("source", FORM),
}


def objects(api, site, ids):
    api.axis("SECRET mapped")
    source = save_source(OPERATOR, {"name": "SECRET", "kind": "influx", "site": site.code})
    return {"source": source.pk, "link": add_link(OPERATOR, source, {"axis": "SECRET mapped", "key": "SECRET km"}).pk}
