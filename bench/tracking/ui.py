"""MLflow's own UI on a store."""

import os
import socket
import sys

from bench.config.settings import Location
from bench.tracking.experiment import FORMAT_TAG
from bench.tracking.store import Store
from scenarios.errors import InputError, require

_HOST = "127.0.0.1"
# Without this, MLflow opens an experiment on its page for language models.
_VIEW = "?workflowType=machine_learning"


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
    os.execve(sys.executable, [sys.executable, "-m", "mlflow", "ui", *options], os.environ | environment)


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
    return [f"Runs of {experiment.name}: {runs}{_VIEW}", *report]
