"""Every kind of element, by its key in a design file."""

from fact.elements.bent_blade import BentBlade
from fact.elements.blade import Blade
from fact.elements.constraint import Constraint
from fact.elements.element import Element
from fact.elements.joint import Joint
from fact.elements.notch import Notch
from fact.elements.ribbon import Ribbon
from fact.elements.spherical_notch import SphericalNotch
from fact.elements.stacked_blades import StackedBlades
from fact.elements.wire import Wire

_CLASSES = (
    Wire,
    Blade,
    BentBlade,
    StackedBlades,
    Ribbon,
    Notch,
    SphericalNotch,
    Joint,
    Constraint,
)

KINDS: dict[str, type[Element]] = {kind.KIND: kind for kind in _CLASSES}
