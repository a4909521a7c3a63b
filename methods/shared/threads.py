"""The cores that one trial may use."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Result = TypeVar("Result")

_budget: ContextVar[int] = ContextVar("threads", default=1)


@contextmanager
def use_threads(count: int, libraries: int = 1) -> Iterator[None]:
    """Let `thread_map` use `count` threads, and BLAS and OpenMP use `libraries`.

    One suits the built-in methods, which split their work by receiver or frequency. That scales better on small
    matrices, and rounds the same way whatever the count.
    """
    token = _budget.set(count)
    try:
        with threadpool_limits(libraries):
            yield
    finally:
        _budget.reset(token)


def thread_budget() -> int:
    return _budget.get()


def thread_map(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """`function` of each item, in order. It gains only where `function` releases the GIL; nested calls run serially."""
    items = list(items)
    threads = min(thread_budget(), len(items))
    if threads <= 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))
