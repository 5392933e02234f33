"""`webon serve`."""

import signal
import sys
from typing import Annotated

import typer

from webon.cli.flags import with_options
from webon.cli.output import show, tell
from webon.options import Options

commands = typer.Typer()


@commands.command()
@with_options
def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 takes a free one.")
    ] = 8377,
    *,
    options: Options,
) -> None:
    """Look names up and review them in your browser."""
    from webon.serve import server

    def ready(address: str, destinations: list[str]) -> None:
        show(address)
        sys.stdout.flush()
        sent = (
            f"names are sent to {', '.join(destinations)}" if destinations else "no name leaves this machine"
        )
        tell(f"open {address} in your browser; {sent}. Ctrl-C stops the server")

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    server.serve(options, port, ready)
