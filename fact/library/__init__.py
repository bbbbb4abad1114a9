"""Proven designs, each a function of a few sizes."""

from fact.library.classes import CLASSES
from fact.library.index import entry, search
from fact.library.listing import Entry

__all__ = ["CLASSES", "Entry", "entry", "search"]
