"""The command line: parse, call, print. Each command imports what it needs when it runs."""

import gc
from typing import Annotated

import typer

import catchkit
from catchkit.cli import calc, elements, rain, serve, study, terrain

__all__ = ["main"]

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    study.demo,
    study.init,
    study.check,
    study.run,
    terrain.terrain,
    terrain.basin,
    rain.rain,
    elements.channel,
    elements.pipe,
    elements.culvert,
    calc.calc,
    serve.serve,
):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"catchkit {catchkit.__version__}")
        raise typer.Exit


@app.callback(help=catchkit.__doc__)
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # Importing the libraries makes a million objects and no garbage; scanning them again and
    # again, and once more at exit, takes longer than a small job does.
    gc.set_threshold(2_000_000)
    try:
        app(prog_name="catchkit")
    finally:
        gc.freeze()
