"""Tells the crew where the instruments' idea of north is in doubt."""

from autopilot.frame.knowledge import VariationDoubts
from policies.units import DEGREE


def variation_notices(doubts: VariationDoubts | None) -> list[str]:
    if doubts is None:
        return []
    used, notices = _named(doubts.in_use), []
    if doubts.disagreeing:
        given = " and ".join(f"{_named(e)} by {who}" for who, e in doubts.disagreeing.items())
        model = "" if doubts.model is None else f", where the model has {_named(doubts.model)}"
        notices.append(
            f"The magnetic variation is given as {given}{model}. The pilot uses {used}."
            " Check the instruments' setting."
        )
    if doubts.in_deviation:
        notices.append(
            f"The compass's deviation is the variation, {used}, so that is added only once."
            " Check the converter that sends it."
        )
    if doubts.called_true:
        notices.append(
            f"The true heading repeats the magnetic one, where the variation is {used}."
            " It is taken as magnetic. Set the variation in the instruments."
        )
    return notices


def _named(east: float) -> str:
    degrees = round(abs(east) / DEGREE)
    return f"{degrees}° {'W' if east < 0 else 'E'}" if degrees else "0°"
