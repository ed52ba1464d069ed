"""A progress bar on a terminal, once a run has lasted long enough to need one."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_DELAY_SECONDS = 0.5


@contextmanager
def progress_bar(task: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the fraction done. The bar appears only after a delay."""
    due = time.monotonic() + _DELAY_SECONDS
    update: Callable[[float], None] | None = None

    def on_progress(fraction: float) -> None:
        nonlocal update
        if update is None and time.monotonic() > due:
            update = _start(task, stack)
        if update:
            update(fraction)

    with ExitStack() as stack:
        yield on_progress


def _start(task: str, stack: ExitStack) -> Callable[[float], None]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    # The clock shows that work goes on while a browser prints, which reports nothing until done.
    bar = Progress(
        *(task, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=5,
    )
    line = stack.enter_context(bar).add_task(task, total=1)
    return lambda fraction: bar.update(line, completed=fraction)
