"""The ways to make a four-bar compliant: a letter for each joint, in the order of its joints."""

from __future__ import annotations

from itertools import product

from fact.errors import DesignError, shown

PIN, PIVOT, CLAMP = "P", "F", "C"
LETTERS = PIN + PIVOT + CLAMP


def configurations(*, mirror_images: bool = False, mixed: bool = False) -> list[str]:
    """The ways to make a four-bar compliant, each as four letters: one for each joint, in order.

    P is a pin, F a small flexural pivot, and C the clamped end of a link that bends all along.

    Parameters
    ----------
    mirror_images : bool, optional
        Whether to tell the crank and the rocker apart.
    mixed : bool, optional
        Whether to allow a flexural pivot on a link that bends. Such a link cannot be sized.

    Returns
    -------
    list of str
        The configurations, with the rigid four-bar "PPPP" first.

    Examples
    --------
    >>> from fact.replacement import configurations
    >>> len(configurations()), configurations()[:3]
    (28, ['PPPP', 'PPFP', 'PPCP'])
    """
    links = ["".join(ends) for ends in product(LETTERS, repeat=2)]
    links = [link for link in links if mixed or set(link) != {PIVOT, CLAMP}]
    return [
        crank + rocker[::-1]
        for (i, crank), (j, rocker) in product(enumerate(links), repeat=2)
        if mirror_images or i <= j
    ]


def checked_configuration(configuration: str) -> str:
    """The configuration in capitals. Raises `DesignError` if it is none that can be sized."""
    code = configuration.upper() if isinstance(configuration, str) else ""
    if len(code) != 4 or set(code) - set(LETTERS):
        raise DesignError(
            "a configuration is four letters, one for each joint: P for a pin, F for a flexural "
            f"pivot, C for the clamped end of a flexible link. It cannot be {shown(configuration)}."
        )
    if code == 4 * PIN:
        raise DesignError("PPPP is the rigid four-bar itself. Replace at least one pin.")
    if code not in configurations(mirror_images=True):
        raise DesignError(
            f"{code} has a flexural pivot on a flexible link, for which there is no model. Make "
            "that link CC, CP or FF."
        )
    return code
