"""What test_access.py walks. Each module has PUBLIC, ROUTES and `objects(api, site, ids)`.

ROUTES maps a route to the objects in its address, and the least role for each method. "root" is an admin of all
sites, and "owner" the one person to whom the object belongs.
`objects` makes those objects at the site, named SECRET, and gives their ids. It is given the ids of fleet.py.
"""

import pkgutil
from importlib import import_module

SUBJECTS = [import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
SUBJECTS.sort(key=lambda subject: not subject.__name__.endswith(".fleet"))
PUBLIC = {name for subject in SUBJECTS for name in subject.PUBLIC}
ROUTES = {name: rule for subject in SUBJECTS for name, rule in subject.ROUTES.items()}
