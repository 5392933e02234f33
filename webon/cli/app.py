"""The tree of commands."""

from typing import Annotated

import typer

from webon.cli import dictionary, lookup, mine, models, search, text
from webon.cli.output import show
from webon.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(asked: bool) -> None:
    if asked:
        show(f"webon {__version__}")
        raise typer.Exit


@app.callback()
def webon(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The English name of a Chinese organization: found with evidence, or built and marked as such."""


for module in (lookup, mine, dictionary, search, text, models):
    app.add_typer(module.commands)
