"""The table of real gathers. To add one, write its entry here; it then is a choice of `data=`.

Commands read this table to list and to resolve names, so it imports neither NumPy nor SciPy.
"""

from dataclasses import dataclass
from typing import Literal

from scenarios.data.public_file import PublicFile

Split = Literal["train", "test"]

_NOMINAL_SPACING = 25.0


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Where a gather comes from, and how it is cut from its file.

    Attributes:
        summary: one line, for `deblend-bench list`.
        split: defaults, rules and weights may be chosen on `train` gathers. The `test` ones are only for reporting.
        traces: those to keep, in the file's own order and counted from 0.
        samples: those to keep of each trace.
        dt: seconds a sample.
        spacing: metres between traces; nominal where it is not known.
        lines: how many parallel lines the traces fill, in order.
        time_first: whether the file holds an array with time down its rows.
        raw_samples: the samples in each trace of a file that is only little-endian float32, with no header.
    """

    summary: str
    split: Split
    file: PublicFile
    credit: str
    licence: str
    traces: range
    samples: range
    dt: float = 0.004
    spacing: float = _NOMINAL_SPACING
    lines: int = 1
    time_first: bool = False
    raw_samples: int | None = None


def _yilmaz(
    record: int,
    split: Split,
    summary: str,
    sha256: str,
    *,
    kilobytes: int,
    size: tuple[int, int],
    dt: float,
    spacing: float = _NOMINAL_SPACING,
) -> Entry:
    """One of Yilmaz and Cumro's forty shot records. `size` is how many of its first traces and samples to keep."""
    return Entry(
        summary=summary,
        split=split,
        file=PublicFile(
            f"yilmaz_{record:02}.su",
            "PAULGOYES/SeismicUnixBook",
            f"Capitulo_02/Archivos/Oz_Yilmaz/ozdata.{record}",
            "71ee359ccd89f30c509f06d1276489d6b48c526b",
            sha256,
            kilobytes,
        ),
        credit=f"Yilmaz and Cumro's record {record}, made public by Western Geophysical",
        licence="GPL-3.0, the repository's",
        traces=range(size[0]),
        samples=range(size[1]),
        dt=dt,
        spacing=spacing,
    )


GATHERS: dict[str, Entry] = {
    "mobil": Entry(
        summary="A marine gather with nearly flat events, from the Viking Graben.",
        split="train",
        file=PublicFile(
            "mobil.npy",
            "PyLops/pylops",
            "testdata/deblending/mobil.npy",
            "cca7184e80da3af1ec27173df7905b676799ec23",
            "93124c87d7b907e53df05e02fca07a9aeb040aa5e4a0c797b3c002ae5ba9311d",
            kilobytes=240,
        ),
        credit="Mobil AVO Viking Graben line 12, as cut by PyLops",
        licence="LGPL-3.0, the repository's",
        traces=range(60),
        samples=range(1000),
    ),
    "viking": Entry(
        summary="A marine shot gather from the same survey as mobil.",
        split="train",
        file=PublicFile(
            "viking.segy",
            "equinor/segyio",
            "python/tutorials/viking_small.segy",
            "ce7bf86e4bee75f3296a5a756fa123e981a04fea",
            "472c0ccf4577ab94e021ff82726cc8bfae8f894bf0de889d28289a7030fa4eed",
            kilobytes=1271,
        ),
        credit="Mobil's Viking Graben data",
        licence="LGPL",
        traces=range(120),
        samples=range(600),
    ),
    "obs": Entry(
        summary="A true receiver gather, from an ocean-bottom seismometer.",
        split="train",
        file=PublicFile(
            "obs.segy",
            "rvbelefonte/Rockfish",
            "rockfish/segy/tests/data/ew0210_o30.segy",
            "0d818df6ad2024308e628047e85d470c90c5da25",
            "0ffd320bee23dad80053a39f4f3055dd6507cd5d82425d125a904602c0f5f13b",
            kilobytes=2971,
        ),
        credit="Cruise EW0210",
        licence="LGPL",
        traces=range(400, 560),
        samples=range(750),
        dt=0.008,
        spacing=100.0,
    ),
    "gulf_shot": Entry(
        summary="A marine shot gather.",
        split="train",
        file=PublicFile(
            "gulf_shot.npy",
            "DeepWave-KAUST/PINNslope",
            "data/real_data/csg100.npy",
            "4d246fd2f164f55c77eeb50cb38065cfe46052f5",
            "c0c4e7229a27cf7e346b70d225df4f219efc88ca024722e45c5a0ebe0dc00cb5",
            kilobytes=1428,
        ),
        credit="Brandolin, Ravasi and Alkhalifah (2024)",
        licence="MIT",
        traces=range(119),
        samples=range(1500),
        time_first=True,
    ),
    "land_shot": Entry(
        summary="A marine shot gather, despite its name: the source was an air gun.",
        split="train",
        file=PublicFile(
            "land_shot.su",
            "JohnWStockwellJr/SeisUnix",
            "src/demos/Noise/Ground_Roll/ozdata.16",
            "4db4181f654e474507721412bd333708b62f81a1",
            "e0d90e98d45bb09a9fb029c4336361ffcd6c5e9b69e7244ed83bf51d97a88968",
            kilobytes=266,
        ),
        credit="Yilmaz and Cumro's record 16",
        licence="BSD-style",
        traces=range(48),
        samples=range(1325),
    ),
    "cube": Entry(
        summary="A 3-D stack, taken as a grid of 10 lines of 100 shots.",
        split="train",
        file=PublicFile(
            "cube.bin",
            "aaspip/data",
            "real3d.bin",
            "8f94e5bd2de539d997f438d4c6fd912d181796b2",
            "ee8cd87bad3f9a43615fc0a7164b8a56563599e4fa1479b9e70be839599ef753",
            kilobytes=1200,
        ),
        credit="The aaspip data collection",
        licence="MIT",
        traces=range(1000),
        samples=range(300),
        lines=10,
        raw_samples=300,
    ),
    "dome": Entry(
        summary="Part of a 2-D stack, full of diffractions.",
        split="train",
        file=PublicFile(
            "dome.bin",
            "aaspip/data",
            "masha_field_800_1000.bin",
            "8f94e5bd2de539d997f438d4c6fd912d181796b2",
            "d3fa624798a8fc1a95c520a6bc7ea617a6f517b4d8edab70f887adf19e2476cc",
            kilobytes=3200,
        ),
        credit="The aaspip data collection",
        licence="MIT",
        traces=range(330, 490),
        samples=range(100, 700),
        raw_samples=800,
    ),
    "yilmaz_04": _yilmaz(
        4,
        "train",
        "A split-spread vibroseis shot gather from Turkey.",
        "399423e75933476904df87534f15720338e656fa839812dda141f534dbe5b86b",
        kilobytes=266,
        size=(48, 1325),
        dt=0.004,
        spacing=100.0,
    ),
    "yilmaz_09": _yilmaz(
        9,
        "train",
        "A split-spread vibroseis shot gather from Alaska.",
        "6a1370a71bf7e916696d12d5ebfb5b39a1b0131732d545f93442e57513b33d25",
        kilobytes=426,
        size=(96, 1050),
        dt=0.004,
        spacing=67.1,
    ),
    "yilmaz_21": _yilmaz(
        21,
        "train",
        "A shot gather with nearly flat events, probably from land.",
        "300ce2ec85e9422e5fabcc4105c57cea51e00e619dbb7e0c04a02ba37c98f3d1",
        kilobytes=328,
        size=(48, 1650),
        dt=0.002,
    ),
    "yilmaz_25": _yilmaz(
        25,
        "train",
        "A split-spread shot gather with ground roll, probably from land.",
        "2613bd9a033c2988cea5e686b96a8b9212d351f3c797608d7c5122a8153bf03a",
        kilobytes=829,
        size=(96, 2100),
        dt=0.002,
    ),
    "yilmaz_34": _yilmaz(
        34,
        "train",
        "An end-on shot gather, probably from land.",
        "e22a5d26ceddaf346f0abfec779da904f77f5b775f794ca7c8e5a1544f0f32d5",
        kilobytes=386,
        size=(60, 1550),
        dt=0.004,
    ),
    "yilmaz_01": _yilmaz(
        1,
        "test",
        "A split-spread vibroseis shot gather from South Texas.",
        "9c33ebfc72ce7ec9bd7813107d69402c13aa103df71a2f6403e44a337a324892",
        kilobytes=266,
        size=(48, 1325),
        dt=0.004,
        spacing=100.6,
    ),
    "yilmaz_02": _yilmaz(
        2,
        "test",
        "A vibroseis shot gather from West Texas, on an uneven split spread.",
        "82941f064a18901ec4eb657083b561092b5c953b909c9127e1832ce54e6a7066",
        kilobytes=545,
        size=(120, 1075),
        dt=0.004,
        spacing=30.5,
    ),
    "yilmaz_05": _yilmaz(
        5,
        "test",
        "A dynamite shot gather with ground roll, from South America.",
        "0a4092d0898a9f259e10caaef89804cb50c18186e0d6db59eebe17d32b1901e1",
        kilobytes=607,
        size=(48, 3100),
        dt=0.002,
        spacing=100.0,
    ),
    "yilmaz_12": _yilmaz(
        12,
        "test",
        "A split-spread vibroseis shot gather from Mississippi.",
        "ed1b448ba5e6d3cab929fb86508dc6045a3763878252598ca3b52ba1cec38402",
        kilobytes=271,
        size=(48, 1325),
        dt=0.004,
        spacing=100.6,
    ),
    "yilmaz_13": _yilmaz(
        13,
        "test",
        "A marine air-gun shot gather.",
        "641c954f5a43c6822abb0f9c01b9f9dd19eee452f4256012a5e2901d953e8a74",
        kilobytes=410,
        size=(48, 2075),
        dt=0.004,
        spacing=67.1,
    ),
    "yilmaz_14": _yilmaz(
        14,
        "test",
        "A marine Aquapulse shot gather from offshore Texas.",
        "e74058cd0a7712ddd84b24bd738953ab19ad19c81d42ea62dca5ade6f765016b",
        kilobytes=314,
        size=(48, 1575),
        dt=0.004,
        spacing=67.1,
    ),
    "yilmaz_15": _yilmaz(
        15,
        "test",
        "A marine air-gun shot gather from offshore Canada.",
        "8ed92d878f1b23ea635af2bcc9de910d3f3ab75b317385438db6feec7f1d4350",
        kilobytes=511,
        size=(48, 2600),
        dt=0.002,
        spacing=25.0,
    ),
    "yilmaz_17": _yilmaz(
        17,
        "test",
        "A marine air-gun shot gather from South America.",
        "6139f9f647e09913ac1d6e065d20f42627f3a00aea6dcff7e5e3ce970d88e50f",
        kilobytes=405,
        size=(48, 2050),
        dt=0.004,
        spacing=50.0,
    ),
    "yilmaz_18": _yilmaz(
        18,
        "test",
        "A marine air-gun shot gather from offshore Louisiana.",
        "03d9469f2c5d74ea370c175fff99884d44bfe50bdfec6949f4b027ecae964a8a",
        kilobytes=773,
        size=(120, 1550),
        dt=0.004,
        spacing=25.0,
    ),
    "yilmaz_20": _yilmaz(
        20,
        "test",
        "An end-on shot gather with a few noisy traces, probably marine.",
        "d3e62732a42611bda6d7e8ae5d5719c38d3e82002db05391c4cfd2fe60ada3a7",
        kilobytes=1025,
        size=(120, 2075),
        dt=0.004,
    ),
    "yilmaz_27": _yilmaz(
        27,
        "test",
        "An end-on shot gather, probably marine.",
        "c345959bc622d255c3236a2d997fe8f977cfd9ea2ca9e39460cc1f0ec2c14f34",
        kilobytes=700,
        size=(92, 1841),
        dt=0.004,
    ),
    "yilmaz_30": _yilmaz(
        30,
        "test",
        "An end-on shot gather with late first arrivals, probably marine.",
        "29e36dd3974a10c072d6c8fcbe8e94b504cdcd0e4dc62349075eb9eda143c812",
        kilobytes=858,
        size=(96, 2175),
        dt=0.004,
    ),
    "yilmaz_31": _yilmaz(
        31,
        "test",
        "An end-on shot gather with crossing arrivals, probably marine.",
        "26fa96f21b1a8d771e147eeae07494ccf8d3c2717928ac097c1759ecf751da03",
        kilobytes=637,
        size=(96, 1600),
        dt=0.004,
    ),
    "yilmaz_35": _yilmaz(
        35,
        "test",
        "A split-spread shot gather with ringing near traces, probably from land.",
        "a1aa5f6ca257c2b3bfc17c1444305bc880a0103fc25902980ded118df4fa63b8",
        kilobytes=553,
        size=(48, 2600),
        dt=0.002,
    ),
    "yilmaz_39": _yilmaz(
        39,
        "test",
        "An end-on shot gather with slow linear noise, probably from land.",
        "700c4621b64ba965194b908385c63d3e57dc3c7b0021a00cbf7bb2b8be9831f1",
        kilobytes=638,
        size=(60, 2600),
        dt=0.002,
    ),
    "penobscot": Entry(
        summary="A crossline of the marine Penobscot 3-D stack.",
        split="test",
        file=PublicFile(
            "penobscot.sgy",
            "seg/tutorials-2014",
            "1410_Phase/data/penobscot_xl1155.sgy",
            "aab1cf917bc4b223e1061d2984aa1bce4bc41a1c",
            "6387e1422bacc8e65a58e59d3b73f23b796cb94c2c92611dec1440f99ebfbe0d",
            kilobytes=3756,
        ),
        credit="The Penobscot 3-D survey, exported from OpendTect for SEG's tutorial of October 2014",
        licence="Apache-2.0; the tutorial's text is CC BY-SA 3.0",
        traces=range(180, 308),
        samples=range(50, 1050),
    ),
    "volve": Entry(
        summary="A line through the marine 3-D stack of the Volve field.",
        split="test",
        file=PublicFile(
            "volve.sgy",
            "trhallam/segysak",
            "examples/data/volve10r12-full-twt-arb.sgy",
            "798307eeaf84b63a71272ba638863c538a814f26",
            "75a4bae98a6c82fe6a01e2e66aab747306836c34296a42bf2252b5e074e5af44",
            kilobytes=823,
        ),
        credit="Equinor's Volve open data set, by way of SEGY-SAK",
        licence="Equinor's Volve data licence",
        traces=range(48, 176),
        samples=range(850),
    ),
    "npra": Entry(
        summary="Part of a land 2-D stack from Alaska.",
        split="test",
        file=PublicFile(
            "npra.sgy",
            "aadm/geophysical_notes",
            "31_81_PR.SGY",
            "a1a54469c75fae698aaf2a33dede333273a2349f",
            "174ee9918cac8a71a8fe33c14abda2df583ef108f6a8f8dcda5a28f2bb42e7f2",
            kilobytes=3338,
        ),
        credit="The USGS archive of NPRA seismic data, line 31-81",
        licence="CC BY-NC 4.0, by the repository's README",
        traces=range(200, 328),
        samples=range(200, 1200),
    ),
    "forge_das": Entry(
        summary="A microearthquake, recorded on optical fibre in a borehole.",
        split="test",
        file=PublicFile(
            "forge_das.mat",
            "Oboue/HADDL-DAS-Denoising",
            "Field_data/forgeDAS_data.mat",
            "a05a43dd4d0c6a242618c1b4df7130f88070acea",
            "a509e99fb891d5b5d82b5b4f2c48611369ba19d2b2c161cfc4a86e39b499376d",
            kilobytes=3239,
        ),
        credit="Utah FORGE's distributed acoustic sensing, by the repository's README",
        licence="GPL-3.0, by the repository's README; it has no licence file",
        traces=range(300, 500),
        samples=range(2000),
        dt=0.0005,
        time_first=True,
    ),
    "carbonell": Entry(
        summary="A split-spread shot gather, probably from land.",
        split="test",
        file=PublicFile(
            "carbonell.su",
            "JohnWStockwellJr/SeisUnix",
            "src/Ramone_Carbonell/suBarna/demos/suIF/data.su",
            "4db4181f654e474507721412bd333708b62f81a1",
            "2153ecb085caf2d060069f35c8d55e7270477e170d380b9d4ed5b42bf7f461a0",
            kilobytes=2868,
        ),
        credit="Ramone Carbonell's suBarna demos in CWP/SU; the survey is not named",
        licence="BSD-style, from the Colorado School of Mines; none is stated for the data",
        traces=range(64, 224),
        samples=range(1250),
    ),
}

TRAIN = tuple(name for name, entry in GATHERS.items() if entry.split == "train")
TEST = tuple(name for name, entry in GATHERS.items() if entry.split == "test")
