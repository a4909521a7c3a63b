"""The command is no Hydra job, so it refuses Hydra's own keys and flags, and says what to use in their place."""

from scenarios.errors import InputError

# By the start of the key, with dots for slashes; the first that fits.
_KEYS = {
    "hydra.run": "out=FOLDER and name=NAME",
    "hydra.sweep.": "out=FOLDER and name=NAME",
    "hydra.output": "out=FOLDER; each trial's config is in MLflow",
    "hydra.job.name": "name=NAME",
    "hydra.job.chdir": "out=FOLDER; the working folder never changes",
    "hydra.launcher": "jobs=COUNT for this machine's cores, or scheduler=tcp://HOST:8786 for a Dask cluster; "
    "Hydra's launchers run examples/hydra_app.py",
    "hydra.sweeper": "-m or a study's grid for a sweep, or deblend-bench tune for a search; "
    "Hydra's sweepers run examples/hydra_app.py",
    "hydra.mode": "-m",
    "hydra.searchpath": "--config-dir DIR",
    "hydra": "out=, name=, jobs= or scheduler=; deblend-bench run --cfg job shows every key",
}
FLAGS = {
    **dict.fromkeys(("--config-name", "-cn"), "study=NAME or study=FILE.yaml"),
    **dict.fromkeys(("--config-path", "-cp"), "--config-dir DIR"),
    **dict.fromkeys(("--package", "-p"), "--cfg job, which prints every group"),
    **dict.fromkeys(("--info", "-i", "--hydra-help"), "deblend-bench list, or deblend-bench run --cfg job"),
    **dict.fromkeys(("--run", "-r"), "deblend-bench run"),
    **dict.fromkeys(("--shell-completion", "-sc"), "deblend-bench list to see the choices"),
    "--experimental-rerun": "the same command again, which resumes",
}


def refuse_hydra_key(key: str) -> None:
    dotted = key.replace("/", ".")
    if dotted.partition(".")[0] == "hydra":
        raise refusal(key, next(advice for start, advice in _KEYS.items() if dotted.startswith(start)))


def refusal(habit: str, advice: str) -> InputError:
    return InputError(f"{habit} is Hydra's own, and does nothing here; use {advice}")
