"""What the commands print. Users' text is never read as markup."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import box, progress
from rich.console import Console
from rich.table import Column
from rich.table import Table as RichTable
from rich.text import Text

if TYPE_CHECKING:
    from reports.tables import Table

messages = Console(stderr=True, markup=False, highlight=False, soft_wrap=True, emoji=False)
_MOST_ROWS, _MOST_COLUMNS = 60, 17


def show_table(table: "Table") -> None:
    header = table.header[:_MOST_COLUMNS]
    columns = (Column(Text(name), justify="right" if n else "left", overflow="fold") for n, name in enumerate(header))
    shown = RichTable(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in table.rows[:_MOST_ROWS]:
        shown.add_row(*(Text(cell.text, "bold" if cell.bold else "") for cell in row[:_MOST_COLUMNS]))
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 400
    cut = len(table.rows) > _MOST_ROWS or len(table.header) > _MOST_COLUMNS
    print(f"{table.title} (the first part only)" if cut else table.title, flush=True)
    console.print(shown)
    if table.note:
        print(table.note)


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the number done and the total."""
    columns = progress.MofNCompleteColumn(), unit, progress.TimeElapsedColumn(), "left:", progress.TimeRemainingColumn()
    bar = progress.Progress(
        progress.BarColumn(), *columns, console=messages, speed_estimate_period=600, refresh_per_second=2
    )
    task = bar.add_task("", total=None)

    def update(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        # A log file gets no moving bar, so it gets a line at every tenth of the way.
        tenth = total > 20 and 0 < done < total and done % (total // 10) == 0
        if tenth and not messages.is_terminal and not messages.is_jupyter:
            messages.print(f"{done:,}/{total:,} {unit}, about {bar.tasks[task].time_remaining or 0:,.0f} s left")

    with bar:
        yield update


class _Plain(logging.Handler):
    """Writes to the standard error of the moment, which a progress bar replaces."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr, flush=True)


@contextmanager
def showing_logs() -> Iterator[None]:
    """Print what the readers log, such as the geometry that was understood from a file's headers."""
    loggers = [logging.getLogger(package) for package in ("scenarios", "bench")]
    for logger in loggers:
        logger.setLevel(logging.INFO)
        logger.propagate, logger.handlers = False, [_Plain()]
    try:
        yield
    finally:
        for logger in loggers:
            logger.setLevel(logging.NOTSET)
            logger.propagate, logger.handlers = True, []
