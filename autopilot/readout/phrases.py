"""Puts durations and counts into words."""


def duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min {seconds:02} s"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def briefly(seconds: float) -> str:
    """Gives a duration in seconds alone while it is short. It may be negative."""
    sign = "\N{MINUS SIGN}" * (round(seconds) < 0)
    return sign + (f"{abs(seconds):.0f} s" if abs(seconds) < 99.5 else duration(abs(seconds)))
