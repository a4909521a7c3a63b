"""What tells one piece of code from another, and what a trial read. docs/scores.md says what is seen."""

import time

# A project file that has changed since this moment may differ from the code that this process runs.
PROCESS_BEGAN_NS = time.time_ns()
