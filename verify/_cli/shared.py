"""Options and progress that the commands share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE.toml", help="The case file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Workers = Annotated[
    int | None, typer.Option(min=1, max=256, help="Worker processes; by default one for each core.")
]
Against = Annotated[
    Path | None, typer.Option(metavar="RESULTS.json", help="List what changed since this run.")
]
OneCase = Annotated[
    int | None, typer.Option("--case", min=1, help="Run only the case with this number.")
]


@contextmanager
def progress_bar(*stages: str, logged: bool = True) -> Iterator[Callable[[int, int], None]]:
    """On standard error: a bar in a terminal, and if `logged` a line for each quarter in a log.

    Each count that reaches its total moves on to the title of the next stage.
    """
    titles = list(stages)

    def title(done: int, total: int) -> str:
        return titles.pop(0) if done == total and titles[1:] else titles[0]

    if not sys.stderr.isatty():

        def log(done: int, total: int) -> None:
            if logged and 4 * done // total > 4 * (done - 1) // total:
                print(f"{title(done, total)}: {done}/{total}", file=sys.stderr, flush=True)

        yield log
        return

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(titles[0], total=None)
        yield lambda done, total: bar.update(
            task, description=title(done, total), completed=done, total=total
        )
