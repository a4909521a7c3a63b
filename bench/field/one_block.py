"""Deblending one block of receivers, on this machine or on a worker. It touches no file."""

import copy
import threading
from typing import Any, NamedTuple

import numpy as np

from bench.config.targets import describe_error
from methods import Method, NotApplicable
from methods.repair.running import NO_ESTIMATE, estimates
from methods.repair.treatment import Treatment
from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.survey import Array


class Block(NamedTuple):
    """Neighbouring receivers, deblended. Energies, and the spikes and swell removed, are by receiver."""

    data: Array
    energy: Array
    unexplained: float
    spikes: Array
    swell: Array


class Stopped(Exception):
    """The command has ended, so the block was left unfinished."""


class _OnCopies(NamedTuple):
    """Shields the other blocks and the misfit from an outside method that keeps state or writes to its input."""

    method: Method

    @property
    def takes_any_spacing(self) -> bool:
        return bool(getattr(self.method, "takes_any_spacing", False))

    def deblend(self, recording: Recording) -> Any:
        return copy.deepcopy(self.method).deblend(copy.deepcopy(recording))


def deblend_block(
    method: Method, treatment: Treatment, receivers: slice, given: Recording, dead: Array, stop: threading.Event
) -> Block:
    """Repair and separate `given`, the record of `receivers`. Once `stop` is set it gives up, with `Stopped`."""
    if not given.blended.any():
        nothing = np.zeros(len(given.blended))
        return Block(np.zeros(given.shape, np.float32), nothing, 0.0, nothing, nothing)
    where = f"on receivers {receivers.start} to {receivers.stop - 1}"
    try:
        last = None
        for estimate in estimates(_OnCopies(method), treatment, given):
            last = estimate
            if stop.is_set():
                raise Stopped
        if last is None:
            raise InputError(NO_ESTIMATE)
        data, residual = last.array(), last.residual()
    except Stopped:
        raise
    except NotApplicable as reason:
        raise InputError(f"the method cannot run {where}: {reason}; choose another") from None
    except Exception as error:
        raise InputError(f"the method failed {where}: {describe_error(error)}") from error
    require(np.isfinite([data.min(), data.max()]).all(), f"the method gave NaN or infinite values {where}")
    repaired, spikes, swell = last.treated
    energy = np.einsum("rt,rt->r", repaired.blended, repaired.blended, dtype=np.float64)
    unexplained = float(np.einsum("rt,rt->", residual, residual, dtype=np.float64))
    data = np.where(dead[..., None], 0, data) if dead.any() else data
    return Block(data, energy, unexplained, spikes, swell)
