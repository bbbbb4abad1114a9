"""Which bodies the elements join to which."""

from fact.model.design import Design


def neighbours(design: Design) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {body: set() for body in design.body_names}
    for first, second in (element.between for element in design.elements):
        found[first].add(second)
        found[second].add(first)
    return found


def joined_to(design: Design, body: str) -> set[str]:
    """The bodies that some chain of elements joins to this one, and itself."""
    near, reached, waiting = neighbours(design), {body}, [body]
    while waiting:
        waiting += (new := near[waiting.pop()] - reached)
        reached |= new
    return reached
