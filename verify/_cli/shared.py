"""Options and progress that the commands share."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

_BEAT = 5  # seconds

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

    if not (sys.stderr and sys.stderr.isatty()):
        latest = titles[0]

        def log(done: int, total: int) -> None:
            nonlocal latest
            latest = f"{title(done, total)}: {done}/{total}"
            if logged and 4 * done // total > 4 * (done - 1) // total:
                print(latest, file=sys.stderr, flush=True)

        with _heartbeat(lambda: latest):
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


@contextmanager
def _heartbeat(latest: Callable[[], str]) -> Iterator[None]:
    """A log must show that long work is alive, even while nothing finishes."""
    ended, start = threading.Event(), time.monotonic()

    def beat() -> None:
        with suppress(OSError):
            while not ended.wait(_BEAT):
                print(f"{latest()} ({time.monotonic() - start:.0f} s)", file=sys.stderr, flush=True)

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
