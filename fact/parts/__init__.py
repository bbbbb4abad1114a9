"""The part that a design becomes: its bodies and flexures as solids, their mass and clashes."""
