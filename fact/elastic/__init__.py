"""Stiffness, vibration and strength: elastic flexures between rigid bodies."""
