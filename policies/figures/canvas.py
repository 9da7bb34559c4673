"""What every figure shares. They are drawn without pyplot, so they need no display."""

from pathlib import Path

from matplotlib.figure import Figure

from policies.files.errors import InputError

RED = "#c8372d"
BLUE = "#2b6cb0"
GREEN = "#2f8f5b"
GREY = "#6b7280"
ORANGE = "#e08a3c"
PURPLE = "#7c5cbf"
DOTS_PER_INCH = 130


def new_figure(width: float, height: float) -> Figure:
    return Figure((width, height), DOTS_PER_INCH, layout="constrained")


def save(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(path, "a plot's name must end in .png, .svg or .pdf.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path)
    except OSError as error:
        raise InputError.from_os(path, "write the plot", error) from None
