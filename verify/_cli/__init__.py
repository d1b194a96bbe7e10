"""The command line. A command's module imports the numerics only once it runs."""

import sys

import typer

from verify._errors import InputError

app = typer.Typer(
    help="Check closed-form formulas for rubber-cable ropes against an independent solver.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def _root() -> None:
    pass


def main() -> None:
    try:
        app(prog_name="ropecheck")
    except InputError as error:
        print(f"ropecheck: {error}", file=sys.stderr)
        sys.exit(2)
