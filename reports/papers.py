"""The paper behind each built-in method, and BibTeX for those on a page."""

from collections.abc import Iterable
from typing import NamedTuple

from reports.plain import listed


class Paper(NamedTuple):
    """`authors` are as BibTeX takes them, and `venue` is a journal, or else a meeting's abstracts."""

    key: str
    authors: str
    year: int
    title: str
    venue: str
    in_journal: bool = True

    def __str__(self) -> str:
        names = [author.partition(",")[0] for author in self.authors.split(" and ")]
        return f"{listed(names) if len(names) < 5 else f'{names[0]} and others'} ({self.year}), “{self.title}”."

    def bibtex(self) -> str:
        kind, venue = ("article", "journal") if self.in_journal else ("inproceedings", "booktitle")
        fields = {"author": self.authors, "title": f"{{{self.title}}}", venue: self.venue, "year": self.year}
        return _entry(kind, self.key, fields)


_SEG = "SEG Technical Program Expanded Abstracts"
# By the methods that come from each. A method's preset NAME_paper has the same one.
_PAPERS = {
    ("irr",): Paper(
        "cheng2015separation",
        "Cheng, J. and Sacchi, M. D.",
        2015,
        "Separation and reconstruction of simultaneous source data via iterative rank reduction",
        "Geophysics",
    ),
    ("drr",): Paper(
        "huang2016damped",
        "Huang, W. and Wang, R. and Chen, Y. and Li, H. and Gan, S.",
        2016,
        "Damped multichannel singular spectrum analysis for 3D random noise attenuation",
        "Geophysics",
    ),
    ("rqrd", "rqrd_fast"): Paper(
        "cheng2015fast",
        "Cheng, J. and Sacchi, M. D.",
        2015,
        "A fast rank-reduction algorithm for 3D deblending via randomized QR decomposition",
        _SEG,
        in_journal=False,
    ),
    ("curvelet", "spglr"): Paper(
        "kumar2015source",
        "Kumar, R. and Wason, H. and Herrmann, F. J.",
        2015,
        "Source separation for simultaneous towed-streamer marine acquisition: a compressed sensing approach",
        "Geophysics",
    ),
    ("fk",): Paper(
        "abma2010high",
        "Abma, R. and Manning, T. and Tanis, M. and Yu, J. and Foster, M.",
        2010,
        "High quality separation of simultaneous sources by sparse inversion",
        "72nd EAGE Conference and Exhibition",
        in_journal=False,
    ),
    ("fx_decon",): Paper(
        "peng2013deblending",
        "Peng, C. and Liu, B.",
        2013,
        "Deblending of simultaneous sources using an iterative approach: "
        "an experiment with variable-depth streamer data",
        _SEG,
        in_journal=False,
    ),
    ("adaptive_ssa",): Paper(
        "xue2020adaptive",
        "Xue, Y. and Niu, L. and Chen, C. and Xu, X.",
        2020,
        "An adaptive-rank singular spectrum analysis for simultaneous-source data separation",
        "IEEE Geoscience and Remote Sensing Letters",
    ),
    ("nmo_median",): Paper(
        "chen2014deblending",
        "Chen, Y. and others",
        2014,
        "Deblending using normal moveout and median filtering in common-midpoint gathers",
        "Journal of Geophysics and Engineering",
    ),
    ("omp",): Paper(
        "shipilova2020simultaneous",
        "Shipilova, E. and Barret, M. and Bloch, M. and Boelle, J.-L. and Collette, J.-L.",
        2020,
        "Simultaneous seismic sources separation based on Matrioshka orthogonal matching pursuit, "
        "application in oil and gas exploration",
        "IEEE Transactions on Geoscience and Remote Sensing",
    ),
}
PAPERS = {name + ending: paper for names, paper in _PAPERS.items() for name in names for ending in ("", "_paper")}
# These two are as the paper of irr compares with them.
PAPERS |= dict.fromkeys(("fk_paper", "fx_decon_paper"), PAPERS["irr"])


def bibtex(methods: Iterable[str], version: str) -> str:
    """For this project in this version, and for the papers of `methods`."""
    title = "{deblend-bench}: a benchmark that compares seismic deblending methods"
    own = {"author": "{The deblend-bench maintainers}", "title": title, "note": f"Version {version}"}
    papers = dict.fromkeys(PAPERS[method] for method in methods if method in PAPERS)
    return "\n".join([_entry("misc", "deblendbench", own), *(paper.bibtex() for paper in papers)])


def _entry(kind: str, key: str, fields: dict) -> str:
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items())
    return f"@{kind}{{{key},\n{lines}}}\n"
