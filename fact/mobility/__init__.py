"""Counting freedoms: Grübler's and Kutzbach's formula, and its form for compliant mechanisms."""

from fact.mobility.files import load
from fact.mobility.mechanism import Mechanism
from fact.mobility.report import MobilityReport, count
from fact.mobility.segments import Connection, Segment

__all__ = ["Connection", "Mechanism", "MobilityReport", "Segment", "count", "load"]
