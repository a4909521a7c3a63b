"""MLflow's own UI on a store."""

import json
import os
import socket
import subprocess
import sys
from collections import defaultdict
from collections.abc import Sequence

from bench.config.settings import Location
from bench.identity.digests import digest
from bench.tracking.experiment import FORMAT_TAG, Experiment
from bench.tracking.runs import Run
from bench.tracking.store import Store
from scenarios.errors import InputError, require

_HOST = "127.0.0.1"
# Without this, MLflow opens an experiment on its page for language models.
_VIEW = "?workflowType=machine_learning"
# The scores that the list of runs shows, of those that its runs have. It is sorted by the first.
_SCORES = ("q_db", "holdout_db", "seconds")


def serve(location: Location, port: int) -> None:
    """Becomes the server, so it does not return."""
    require(not (location.server or "").startswith("http"), "tracking_uri is an MLflow server; open it in a browser")
    store = Store(location, create=False)
    try:
        socket.create_server((_HOST, port)).close()
    except (OSError, OverflowError):
        raise InputError(f"cannot listen on port {port}; choose a free one with --port") from None
    from bench.tracking.client import sqlite_uri

    print("MLflow's UI is starting; Ctrl-C stops it.", *links(store, location.name, f"http://{_HOST}:{port}"), sep="\n")
    sys.stdout.flush()
    uri = store.server or sqlite_uri(store.folder / "mlflow.db")
    options = ["--backend-store-uri", uri, "--host", _HOST, "--port", str(port), "--workers", "1"]
    # MLflow starts more interpreters, and none of them should import from the working folder.
    environment = {"PYTHONSAFEPATH": "1", "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    _become([sys.executable, "-m", "mlflow", "ui", *options], os.environ | environment)


def _become(command: list[str], environment: dict[str, str]) -> None:
    """On Windows, exec joins the words without quotes, and gives the prompt back while the server runs on."""
    if sys.platform == "win32":
        sys.exit(subprocess.call(command, env=environment))
    os.execve(command[0], command, environment)


def links(store: Store, name: str | None, address: str) -> list[str]:
    """To the runs and the report of the study `name`, or else of the latest."""
    with store.access():
        client = store.client()
        ours = {one.experiment_id: one.name for one in client.experiments() if one.active and FORMAT_TAG in one.tags}
        latest = client.latest(list(ours)) if ours else None
    if not (name or latest):
        return [address]
    experiment = store.existing(name or ours[str(latest)])
    runs, summary = f"{address}/#/experiments/{experiment.id}/runs", experiment.summary()
    report = [f"Its report: {runs}/{summary.run_id}/artifacts{_VIEW}"] if summary else []
    return [f"Runs of {experiment.name}: {runs}{_VIEW}&viewStateShareKey={_shared_view(experiment)}", *report]


def _shared_view(experiment: Experiment) -> str:
    """Stores a view with the scores and swept keys as columns, as MLflow's Share button would, and gives its key."""
    runs = [run for run in experiment.runs() if run.params]
    scores = [f"metrics.`{name}`" for name in _SCORES if any(name in run.metrics for run in runs)]
    view: dict[str, object] = {"selectedColumns": [*scores, *(f"params.`{key}`" for key in _swept(runs))]}
    if scores:
        view |= {"orderByKey": scores[0], "orderByAsc": False}
    key = digest(view)
    experiment.tag(f"mlflow.sharedViewState.{key}", json.dumps(view))
    return key


def _swept(runs: Sequence[Run]) -> list[str]:
    """The keys that differ between runs. Two methods' keys of one name may differ without anyone having swept them."""
    values = defaultdict(set)
    for run in runs:
        for key, value in run.params.items():
            group, dot, _ = key.partition(".")
            values[key, run.params.get(group) if dot else None].add(value)
    return sorted({key for (key, _), found in values.items() if len(found) > 1})
