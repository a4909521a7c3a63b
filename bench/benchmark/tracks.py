"""The table of tracks. docs/architecture.md says how to add one."""

from bench.benchmark.track import Track
from bench.keys import unknown
from scenarios.data.gathers import TRAIN
from scenarios.data.line_table import LINES

# These built-in methods are on a board only where its track names them.
SPECIAL = ("spglr", "nmo_median", "pylops", "rqrd_fast")
ALL = "all"
_RATIOS = {"ratio 2": "Ratio 2", "ratio 4": "Ratio 4"}
_TRAINING_LINES = tuple(name for name, line in LINES.items() if line.split == "train")

BENCHMARK_1 = Track(
    name="raw",
    number=1,
    unit="gather",
    shootings=_RATIOS | {"missing": "30% missing", "dithered": "Dithered"},
    quick_data=("yilmaz_01", "yilmaz_12", "yilmaz_15", "yilmaz_20", "yilmaz_31", "penobscot", "npra"),
    timed=tuple(_RATIOS),
    training=TRAIN,
    also=("pylops", "rqrd_fast", "irr_paper", "fk_paper", "fx_decon_paper", "adaptive_ssa_paper"),
)
_BENCHMARK_2 = (
    Track(
        name="levelled",
        unit="gather",
        shootings={**BENCHMARK_1.shootings, "noise": "Noise"},
        quick_data=tuple(f"{name}_levelled" for name in BENCHMARK_1.quick_data),
        timed=tuple(_RATIOS),
        training=tuple(f"{name}_levelled" for name in (*TRAIN, *_TRAINING_LINES)),
    ),
    Track(
        name="lines",
        unit="survey",
        shootings=_RATIOS | {"two vessels": "Two vessels"},
        quick_data=("locci", "nz_obs"),
        timed=("ratio 2",),
        training=_TRAINING_LINES,
        also=("nmo_median",),
    ),
    Track(
        name="streamer",
        unit="earth",
        shootings={"over under": "Over/under", "long offset": "Long offset", "moving": "Moving"},
        quick_data=("streamer_1", "streamer_4"),
        timed=("over under",),
        training=("streamer_7", "streamer_8"),
        also=("spglr", "nmo_median", "spglr_paper", "curvelet_paper", "adaptive_ssa_paper"),
        home_of=("curvelet", "spglr", "nmo_median", "adaptive_ssa"),
    ),
    Track(
        name="nodes",
        unit="earth",
        shootings={"equal": "Equal", "unequal": "Unequal, off station, noisy"},
        quick_data=("nodes_1", "nodes_4"),
        timed=("equal",),
        training=("nodes_7", "nodes_8"),
        also=("omp_paper", "irr_paper"),
        home_of=("omp", "irr"),
    ),
    Track(
        name="grid",
        unit="earth",
        shootings={"ratio 4": "Ratio 4", "ratio 8": "Ratio 8", "ratio 12": "Ratio 12", "missing": "30% missing"},
        quick_data=("grid_1", "grid_4"),
        timed=("ratio 4",),
        training=("grid_7", "grid_8"),
        also=("rqrd_paper", "irr_paper"),
        home_of=("rqrd", "irr"),
    ),
)
TRACKS = {track.name: track for track in (BENCHMARK_1, *_BENCHMARK_2)}


def tracks_of(name: str | None) -> list[Track]:
    """One track, or all; Benchmark 1, if none is named."""
    if name is None:
        return [BENCHMARK_1]
    if name != ALL and name not in TRACKS:
        raise unknown("track", str(name), [*TRACKS, ALL])
    return list(TRACKS.values()) if name == ALL else [TRACKS[name]]
