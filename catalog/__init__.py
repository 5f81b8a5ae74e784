"""What the makers publish: ratings, dimensions, limits and ordering keys.

>>> from catalog import decode
>>> guide = decode("llths25a2t1-1000p5")
>>> guide.canonical, guide.dynamic_rating_n
('LLTHS 25 A 2 T1 1000 P5', 18800)
"""

from catalog.cages import CageType, cage_types
from catalog.carriages import Carriage, Rail, carriages
from catalog.designations import decode
from catalog.designations.model import Designation, DesignationError

__all__ = ["CageType", "Carriage", "Designation", "DesignationError", "Rail", "cage_types", "carriages", "decode"]
