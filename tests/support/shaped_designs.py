"""Designs whose flexures are curved, folded, tapered or stepped."""

from fact import Blade, Design, Ribbon, Wire, translation

TAPER = [(0, 1.6), (1, 0.5)]
REINFORCED = [(0, 0.5), (0.25, 0.5), (0.25, 2), (0.75, 2), (0.75, 0.5), (1, 0.5)]
SLIDE = [translation("x", range=2)]


def blades():
    """A parallelogram of one reinforced blade, and one that tapers in width and thickness."""
    stepped = Blade((0, 0, 0), (0, 0, 40), "x", width=12, thickness=REINFORCED)
    tapered = Blade((30, 0, 0), (30, 0, 40), "x", width=[(0, 18), (1, 8)], thickness=TAPER)
    return Design(want=SLIDE, elements=[stepped, tapered])


def wires():
    """Three parallel wires: round with a thick middle, round and tapered, square and stepped."""
    sizes = {"diameter": REINFORCED}, {"diameter": TAPER}, {"side": REINFORCED}
    feet = (0, 0), (30, 0), (15, 25)
    elements = [Wire((*xy, 0), (*xy, 40), **size) for xy, size in zip(feet, sizes, strict=True)]
    return Design(want=SLIDE, elements=elements)


def ribbons():
    """A half circle, and a tapered meander with sharp corners. Neither has a constraint."""
    half_circle = [(-20, 0, 0), (-20, 0, 40)]
    meander = [(30, 0, 10), (48, 0, 10), (48, 0, 28), (30, 0, 28)]
    arc = Ribbon((0, 0, 0), (0, 0, 40), "y", through=half_circle, radius=20, width=8, thickness=0.8)
    sharp = Ribbon((30, 0, 0), (30, 0, 40), "y", through=meander, width=8, thickness=TAPER)
    return Design(want=SLIDE, elements=[arc, sharp])


SHAPED = {"blades": blades, "wires": wires, "ribbons": ribbons}
