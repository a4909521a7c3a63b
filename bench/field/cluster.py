"""Deblending blocks on a Dask cluster. Only the command's own machine reads and writes files."""

import threading
import uuid
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import cloudpickle

from bench.field.blocks import Block, Solve, Stopped, deblend_block
from bench.identity.code import ROOT, fingerprint
from bench.loading.targets import Target
from bench.workers.pools import connect
from methods import Method
from methods.repair.treatment import Treatment
from methods.shared.threads import use_threads
from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.survey import Array

# A worker's threads take turns at running a user's file.
_loading = threading.Lock()
# The code that is in place on this worker, each with the call that takes it away.
_entered: dict[Target, Callable[[], None]] = {}


class BlockCluster:
    """A block travels through the scheduler, which hands it to another worker if its own is lost."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    @property
    def blocks_at_once(self) -> int:
        """One for each of the workers' threads, and two on their way."""
        return max(sum(self._client.nthreads().values()), 2) + 2

    def solver(self, method: Method, targets: list[Target], treatment: Treatment) -> Solve:
        """`targets` are the code of a method that was named. They bring a user's files to workers that lack them."""
        try:
            task = cloudpickle.dumps((method, treatment))
        except Exception as error:
            raise InputError(f"the method cannot be sent to a cluster ({error}); leave out scheduler=") from error
        code = cloudpickle.dumps((separating_code(), targets))

        def solve(receivers: slice, recording: Recording, dead: Array, stop: threading.Event) -> Block:
            given, key = cloudpickle.dumps((receivers, recording, dead)), f"block-{uuid.uuid4().hex}"
            try:
                return self._client.submit(_on_worker, code, task, given, key=key).result()
            except InputError:
                raise
            except Exception as error:
                if stop.is_set():
                    raise Stopped from None
                raise InputError(
                    f"the cluster at {self._address} failed on receivers {receivers.start} to {receivers.stop - 1} "
                    f"({type(error).__name__}: {str(error)[:300]}). Check that it runs, with deblend-bench and enough "
                    "memory on every worker"
                ) from error

        return solve


@cache
def separating_code() -> str:
    """The fingerprint of this project's code between an input file and a deblended block."""
    return fingerprint(ROOT / "methods", ROOT / "scenarios", ROOT / "bench" / "field")


@contextmanager
def block_cluster(address: str | None) -> Iterator[BlockCluster | None]:
    """The cluster at `address`, if one is given."""
    if address is None:
        yield None
        return
    client = connect(address)
    try:
        with warnings.catch_warnings():
            # Dask would advise scatter, whose data are lost with their worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            yield BlockCluster(client, address)
    finally:
        client.close()


def _on_worker(code: bytes, task: bytes, given: bytes) -> Block:
    project, targets = cloudpickle.loads(code)
    require(project == separating_code(), "a Dask worker has another version of deblend-bench; install this one on all")
    with _loading:
        for target in targets:
            require(
                target.user_file or Target.find(target.group, target.reference).version == target.version,
                f"a Dask worker has another version of {target.module}; install this one on all",
            )
        # They stay in place until other code comes, since this worker's threads run blocks side by side.
        if list(_entered) != targets:
            while _entered:
                _entered.popitem()[1]()
            _entered.update({one: one.running.enter() if one.running else lambda: None for one in targets})
    (method, treatment), (receivers, recording, dead) = cloudpickle.loads(task), cloudpickle.loads(given)
    with use_threads(1):
        return deblend_block(method, treatment, receivers, recording, dead, threading.Event())
