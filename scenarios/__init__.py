"""Clean data, firing schedules and the blending operator."""

from scenarios.blending import Blending
from scenarios.errors import InputError
from scenarios.recording import Recording
from scenarios.scenario import Scenario, Schedule, record
from scenarios.survey import Geometry, Survey

__all__ = ["Blending", "Geometry", "InputError", "Recording", "Scenario", "Schedule", "Survey", "record"]
