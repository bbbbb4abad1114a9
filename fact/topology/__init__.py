"""Topology optimization of a planar mechanism with one input and one output, for small motions."""

from fact.topology.continuum import simp
from fact.topology.ground import ground_structure
from fact.topology.optimum import Optimum
from fact.topology.problem import Port, Problem

__all__ = ["Optimum", "Port", "Problem", "ground_structure", "simp"]
