"""Screws, spaces of screws, and the 50 types of Freedom and Constraint Topologies."""

from spacelib.catalog import TYPES, SpaceType, space_type
from spacelib.classification import Classification, classify
from spacelib.family import Family
from spacelib.geometry import Geometry, Plane
from spacelib.screws import Twist, Wrench
from spacelib.spaces import ConstraintSpace, FreedomSpace
from spacelib.tolerance import Frame

__all__ = [
    "TYPES",
    "Classification",
    "ConstraintSpace",
    "Family",
    "Frame",
    "FreedomSpace",
    "Geometry",
    "Plane",
    "SpaceType",
    "Twist",
    "Wrench",
    "classify",
    "space_type",
]
