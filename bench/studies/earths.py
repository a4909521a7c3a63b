"""Modelling the earths that ship with the package: python -m bench.studies.earths [NAME ...]

It needs the extra `wave`. A released track's earths never change, so this makes only the files that are absent.
"""

import sys
from dataclasses import dataclass, replace

import numpy as np

from scenarios import Survey
from scenarios.data.named import EARTHS
from scenarios.data.shipped import ShippedEarth, pack
from scenarios.data.vsp import Vsp
from scenarios.survey import Array
from scenarios.wave.nodes import Nodes
from scenarios.wave.streamers import LongOffset, OverUnder, Streamer, TwoSources

# Metres of water, and the depth of the grids' receiver, by an earth's number.
_WATER = (150.0, 200.0, 250.0, 300.0, 350.0, 400.0, 220.0, 330.0)
_WELL = (400.0, 500.0, 600.0, 700.0, 800.0, 900.0, 550.0, 750.0)
# Far from the seeds that the studies and the defaults use.
_FIRST_SEED = 1000


@dataclass(frozen=True, kw_only=True)
class _NodesOffStation(Nodes):
    """Each shot lies up to half a spacing off its station."""

    def layout(self) -> tuple[Array, Array, Array]:
        sources, receivers, vessel = super().layout()
        # The ends stay, so that the earth under the line is the same.
        sources[1:-1, 0] += np.random.default_rng(self.seed).uniform(-0.5, 0.5, self.shots - 2) * self.spacing
        return sources, receivers, vessel


def modelled(earth: ShippedEarth) -> Survey:
    number = int(earth.name.partition("_")[2])
    seed, water = _FIRST_SEED + number, _WATER[number - 1]
    if earth.layout == "vsp":
        return Vsp(40, 40, samples=120, dt=0.008, depth=_WELL[number - 1], seed=seed).load()
    if earth.layout in ("on_station", "off_station"):
        kind = Nodes if earth.layout == "on_station" else _NodesOffStation
        return kind(shots=160, receivers=2, samples=400, dt=0.008, seed=seed, water_depth=water + 100).load()
    if earth.layout == "long_offset":
        line: TwoSources = LongOffset(lead=800)
    else:
        line = Streamer(channels=20) if earth.layout == "moving" else OverUnder()
    return replace(line, shots=40, samples=120, dt=0.0125, peak_hz=12, seed=seed, water_depth=water).load()


def main(names: list[str]) -> None:
    for name in names or EARTHS:
        for earth in (ShippedEarth(name, layout) for layout in ShippedEarth(name).layouts):
            if not earth.file.exists():
                pack(modelled(earth), earth.file)


if __name__ == "__main__":
    main(sys.argv[1:])
