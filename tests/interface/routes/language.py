PUBLIC = {"language"}
ROUTES = {}


def objects(api, site, ids):
    return {}
