from lifecycle.accounts.actors import OPERATOR
from lifecycle.jobs.running import start_job

PUBLIC = set()
ROUTES = {
    "imports": ("", {"GET": "technician", "POST": "technician"}),
    "import": ("import", {"GET": "owner", "POST": "owner"}),
    "import-rejected": ("import", {"GET": "owner"}),
    "import-template": ("", {"GET": "viewer"}),
    "axes-export": ("", {"GET": "viewer"}),
    "meter-care": ("", {"GET": "viewer"}),
    "readings": ("axis", {"GET": "viewer"}),
    "meter-swap": ("axis", {"GET": "technician", "POST": "technician"}),
}


def objects(api, site, ids):
    return {"import": start_job(OPERATOR, "import", {"choices": {"what": "axes"}, "name": "SECRET"}).pk}
