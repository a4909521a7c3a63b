"""The paper behind each built-in method, by the method's name."""

_RANK_REDUCTION = (
    "Cheng and Sacchi (2015), “Separation and reconstruction of simultaneous source data via iterative rank reduction”."
)
_RANDOMISED_QR = (
    "Cheng and Sacchi (2015), “A fast rank-reduction algorithm for 3D deblending via randomized QR decomposition”."
)
_TOWED_STREAMER = (
    "Kumar, Wason and Herrmann (2015), “Source separation for simultaneous towed-streamer marine acquisition: "
    "a compressed sensing approach”."
)
_PAPERS = {
    "irr": _RANK_REDUCTION,
    "drr": (
        "Huang, Wang, Chen, Li and Gan (2016), “Damped multichannel singular spectrum analysis for 3D random noise "
        "attenuation”."
    ),
    "rqrd": _RANDOMISED_QR,
    "rqrd_fast": _RANDOMISED_QR,
    "curvelet": _TOWED_STREAMER,
    "spglr": _TOWED_STREAMER,
    "fk": "Abma and others (2010), “High quality separation of simultaneous sources by sparse inversion”.",
    "fx_decon": (
        "Peng and Liu (2013), “Deblending of simultaneous sources using an iterative approach: "
        "an experiment with variable-depth streamer data”."
    ),
    "adaptive_ssa": (
        "Xue, Niu, Chen and Xu (2020), “An adaptive-rank singular spectrum analysis for simultaneous-source data "
        "separation”."
    ),
    "nmo_median": (
        "Chen and others (2014), “Deblending using normal moveout and median filtering in common-midpoint gathers”."
    ),
    "omp": (
        "Shipilova and others (2020), “Simultaneous seismic sources separation based on Matrioshka orthogonal "
        "matching pursuit, application in oil and gas exploration”."
    ),
}
# An as-published preset has its method's paper. Those of fk and fx_decon are as the paper of irr compares with them.
PAPERS = (
    _PAPERS
    | {f"{name}_paper": _PAPERS[name] for name in ("rqrd", "adaptive_ssa", "curvelet", "spglr", "omp")}
    | dict.fromkeys(("irr_paper", "fk_paper", "fx_decon_paper"), _RANK_REDUCTION)
)
