"""What the commands print. Users' text is never read as markup."""

import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich import box, progress
from rich.cells import cell_len
from rich.console import Console
from rich.table import Column
from rich.table import Table as RichTable
from rich.text import Text

from scenarios.errors import InputError
from scenarios.paths import describe_os_error

if TYPE_CHECKING:
    from reports.tables.table import Table

messages = Console(stderr=True, markup=False, highlight=False, soft_wrap=True, emoji=False)
_MOST_ROWS = 60
# The spaces between two columns, and the width that a table may take in a file or a pipe.
_GAP, _FILE_WIDTH = 3, 200


def show_table(table: "Table") -> None:
    """Where the terminal is too narrow, headings are broken between words; and if that is not enough, cells too."""
    console = _console()
    columns = [Column(Text(name), justify="right", overflow="fold") for name in table.headings]
    columns[0].justify = "left"
    if _width(table, broken_headings=True) <= console.width < _width(table, broken_headings=False):
        for column, width in zip(columns, _column_widths(table, broken_headings=True), strict=True):
            column.width = width
    shown = RichTable(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in table.rows[:_MOST_ROWS]:
        shown.add_row(*(Text(cell.text, "bold" if cell.bold else "") for cell in row))
    cut = len(table.rows) > _MOST_ROWS
    print(f"{table.title} (the first {_MOST_ROWS} of {len(table.rows)} rows)" if cut else table.title, flush=True)
    console.print(shown)
    if table.note:
        print(table.note)


def fits(table: "Table") -> bool:
    """Whether the terminal has room for every cell on one line."""
    return _width(table, broken_headings=True) <= _console().width


def _console() -> Console:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = _FILE_WIDTH
    return console


def _width(table: "Table", broken_headings: bool) -> int:
    return sum(_column_widths(table, broken_headings)) + _GAP * (len(table.header) - 1)


def _column_widths(table: "Table", broken_headings: bool) -> list[int]:
    widths = []
    for number, name in enumerate(table.headings):
        heading = name.split() if broken_headings else [name]
        widths.append(max(map(cell_len, [*heading, *(row[number].text for row in table.rows)]), default=1))
    return widths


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


def exit_status(command: Callable[[], Any]) -> int:
    """Run a command, showing its logs: 0; 1 if it gave False; or 2, with a short message, after bad input."""
    try:
        with showing_logs():
            return int(command() is False)
    except InputError as error:
        cause = str(error)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = describe_os_error(error)
    except MemoryError:
        cause = "out of memory; choose smaller data, or fewer jobs"
    print(f"deblend-bench: {cause}", file=sys.stderr)
    return 2
