"""MLflow's own UI on a store."""

import os
import socket
import sys

from bench.config.settings import Location
from bench.tracking.store import Store
from scenarios.errors import InputError, require

_HOST = "127.0.0.1"


def serve(location: Location, port: int) -> None:
    """Becomes the server, so it does not return."""
    require(not (location.server or "").startswith("http"), "tracking_uri is an MLflow server; open it in a browser")
    store = Store(location, create=False)
    try:
        socket.create_server((_HOST, port)).close()
    except (OSError, OverflowError):
        raise InputError(f"cannot listen on port {port}; choose a free one with --port") from None
    print(f"MLflow's UI is starting at http://{_HOST}:{port}; Ctrl-C stops it.", flush=True)
    options = ["--backend-store-uri", store.uri, "--host", _HOST, "--port", str(port), "--workers", "1"]
    # MLflow starts more interpreters, and none of them should import from the working folder.
    environment = {"PYTHONSAFEPATH": "1", "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    os.execve(sys.executable, [sys.executable, "-m", "mlflow", "ui", *options], os.environ | environment)
