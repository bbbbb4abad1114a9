"""Rigid-body replacement: a rigid four-bar becomes a compliant one with the same motion."""

from fact.replacement.flexures import Flexure
from fact.replacement.result import CompliantFourBar
from fact.replacement.sizing import make_compliant
from fact.replacement.types import configurations

__all__ = ["CompliantFourBar", "Flexure", "configurations", "make_compliant"]
