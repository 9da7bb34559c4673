"""`autopilot replay`."""

import signal
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autopilot.cli.output import PATH, Number, json_option, open_page, print_json, print_rows
from autopilot.cli.startup import importing

if TYPE_CHECKING:
    from autopilot.hosts.rerun import Rerun
    from autopilot.replay.window import Window


@click.command()
@click.argument("log", type=PATH)
@click.option("--boat", "boat_file", type=PATH, help="For its polar, length and route.")
@click.option("--polar", type=PATH, help="Instead of the boat file's, or the demo boat's.")
@click.option("--route", type=PATH, help="A GPX route to give advice for.")
@click.option("--route-name", help="Which of the routes in that file.")
@click.option("--since", metavar="TIME", help="Start at this UTC, like 18:05 or 2026-06-21T18:05.")
@click.option("--until", metavar="TIME", help="End at this one. 11:40-07:00 is a local time.")
@click.option("--report", type=PATH, help="Write a report, as one HTML file.")
@click.option("--csv", type=PATH, help="Write the estimates, one row a second.")
@click.option("--gpx", type=PATH, help="Write the estimated track.")
@click.option("--serve", is_flag=True, help="Play it on the helm page, until interrupted.")
@click.option("--speed", type=Number(0.1, 1000), default=10, show_default=True, help="Of --serve.")
@click.option("--skip", type=Number(0), default=0, help="Minutes into it at which --serve starts.")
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
    since: str | None = None,
    until: str | None = None,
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

    rerun = Rerun(log, boat_file, polar, route, route_name, _window(since, until))
    if serve:
        _serve(rerun, listen, speed, skip * 60)
        return
    result = rerun.follow(report, csv, gpx, each=print_json if jsonl else None)
    if as_json:
        print_json(result)
    elif not jsonl:
        written = "\n".join(str(path) for path in (report, csv, gpx) if path)
        print_rows(in_rows(result) | {"Written": written})


def _window(since: str | None, until: str | None) -> "Window":
    from autopilot.replay.window import Window, read_bound

    bounds = []
    for flag, text in (("--since", since), ("--until", until)):
        try:
            bounds.append(None if text is None else read_bound(text))
        except ValueError:
            problem = "write a time like 18:05, 18:05:30 or 2026-06-21T18:05"
            raise click.BadParameter(problem, param_hint=flag) from None
    return Window(*bounds)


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
    from autopilot.threads import start_supervised
    from autopilot.web.exchange import Exchange
    from autopilot.web.replay_store import ReplayStore
    from autopilot.web.server import Server
    from autopilot.web.showing import Showing

    try:
        settings, exchange = Web(listen=listen), Exchange(replay=True)
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise click.BadParameter(reason, param_hint="--listen") from None
    with TemporaryDirectory() as for_token:
        server = Server(settings, exchange, "--listen", Path(for_token))

    store = ReplayStore()
    showing = Showing(exchange, store, speed, skip)

    def open_doors() -> None:
        showing.advance(0.0)
        start_supervised("replay", showing.play)
        server.start(showing.routes())
        click.echo("\n".join(server.welcome(private=True)), err=True)
        open_page(server.link)

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        for state in rerun.states():
            if len(store) or state["sentences"]["used"]:
                store.add(state, rerun.scene())
                if len(store) == 1:
                    open_doors()
        if not len(store):
            raise click.ClickException("There is nothing in it to show.")
        store.complete = True
        click.echo("The log is loaded. Press Ctrl-C to close the page.", err=True)
        while True:
            time.sleep(1)
