"""The tree of commands."""

from importlib import import_module
from typing import Annotated

import typer

from webon.cli.output import show
from webon.cli.overview import COMMANDS, SUMMARY
from webon.version import __version__


def _show_version(asked: bool) -> None:
    if asked:
        show(f"webon {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def build_app(command: str = "") -> typer.Typer:
    """The part of the tree that has this command, or all of it if there is no such command."""
    app = typer.Typer(
        callback=_root,
        help=SUMMARY,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    wanted = [COMMANDS[command]] if command in COMMANDS else COMMANDS.values()
    for module in dict.fromkeys(module for module, _ in wanted):
        app.add_typer(import_module(f"webon.cli.{module}").commands)
    return app
