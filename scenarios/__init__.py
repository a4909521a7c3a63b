"""Clean data, firing schedules and the blending operator. Names load on first use, so that commands start at once."""

import importlib
from typing import TYPE_CHECKING, Any

from scenarios.errors import InputError

if TYPE_CHECKING:
    from scenarios.blending import Blending
    from scenarios.recording import Recording
    from scenarios.scenario import Scenario, Schedule, record
    from scenarios.survey import Geometry, Survey

__all__ = ["Blending", "Geometry", "InputError", "Recording", "Scenario", "Schedule", "Survey", "record"]
_MODULES = {"Blending": "blending", "Recording": "recording", "Geometry": "survey", "Survey": "survey"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'scenarios' has no attribute '{name}'")
    return getattr(importlib.import_module(f"scenarios.{_MODULES.get(name, 'scenario')}"), name)
