"""`autopilot replay`."""

import signal
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autopilot.cli.output import PATH, Number, json_option, open_page, print_json, print_rows
from autopilot.cli.startup import importing

if TYPE_CHECKING:
    from autopilot.hosts.rerun import Rerun


@click.command()
@click.argument("log", type=PATH)
@click.option("--boat", "boat_file", type=PATH, help="For its polar, length and route.")
@click.option("--polar", type=PATH, help="Instead of the boat file's, or the demo boat's.")
@click.option("--route", type=PATH, help="A GPX route to give advice for.")
@click.option("--route-name", help="Which of the routes in that file.")
@click.option("--report", type=PATH, help="Write a report, as one HTML file.")
@click.option("--csv", type=PATH, help="Write the estimates, one row a second.")
@click.option("--gpx", type=PATH, help="Write the estimated track.")
@click.option("--serve", is_flag=True, help="Play it on the helm page, until interrupted.")
@click.option("--speed", type=Number(0.1, 1000), default=10, show_default=True, help="Of --serve.")
@click.option("--skip", type=Number(0), default=0, help="Minutes that --serve hurries through.")
@click.option("--listen", default="127.0.0.1:0", metavar="ADDRESS:PORT", help="Of --serve.")
@click.option("--jsonl", is_flag=True, help="Print one state a second.")
@json_option
def replay(
    log: Path,
    boat_file: Path | None,
    polar: Path | None,
    route: Path | None,
    route_name: str | None,
    report: Path | None,
    csv: Path | None,
    gpx: Path | None,
    serve: bool,
    speed: float,
    skip: float,
    listen: str,
    jsonl: bool,
    as_json: bool,
) -> None:
    """Run an NMEA log, or the pilot's own recording, through the pilot."""
    if jsonl and as_json:
        raise click.UsageError("Give --json or --jsonl, not both.")
    if route_name and not route:
        raise click.UsageError("--route-name needs --route.")
    if serve and (report or csv or gpx or jsonl or as_json):
        raise click.UsageError("--serve only plays the log. Write files in another run.")
    _keep_apart([log, boat_file, polar, route], [report, csv, gpx])

    with importing():
        from autopilot.hosts.rerun import Rerun
        from autopilot.replay.digest import in_rows

    rerun = Rerun(log, boat_file, polar, route, route_name)
    if serve:
        _serve(rerun, listen, speed, skip * 60)
        return
    result = rerun.follow(report, csv, gpx, each=print_json if jsonl else None)
    if as_json:
        print_json(result)
    elif not jsonl:
        written = "\n".join(str(path) for path in (report, csv, gpx) if path)
        print_rows(in_rows(result) | {"Written": written})


def _keep_apart(inputs: list[Path | None], outputs: list[Path | None]) -> None:
    taken = [path.resolve() for path in inputs if path]
    for path in filter(None, outputs):
        if str(path) == "-" or (path.exists() and not path.is_file()):
            raise click.UsageError(f"{path} is not a plain file. Name a file to write.")
        if path.resolve() in taken:
            raise click.UsageError(f"{path} is named twice, and would be lost. Use another name.")
        taken.append(path.resolve())


def _serve(rerun: "Rerun", listen: str, speed: float, skip: float) -> None:
    from tempfile import TemporaryDirectory

    from pydantic import ValidationError

    from autopilot.config.web import Web
    from autopilot.web.exchange import Exchange
    from autopilot.web.server import Server
    from autopilot.web.showing import Showing

    try:
        settings, exchange = Web(listen=listen), Exchange(replay=True)
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise click.BadParameter(reason, param_hint="--listen") from None
    with TemporaryDirectory() as for_token:
        server = Server(settings, exchange, "--listen", Path(for_token))

    def open_doors() -> None:
        server.start()
        click.echo("\n".join(server.welcome(private=True)), err=True)
        open_page(server.link)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    showing = Showing(exchange, speed, skip)
    with suppress(KeyboardInterrupt):
        showing.play(rerun.ticks(), open_doors)
        click.echo("The log has ended. Press Ctrl-C to close the page.", err=True)
        showing.hold()
