"""What a trial really read, and whether that is still as it was. docs/studies.md says what is seen, and what is not."""

import time

# A project file that has changed since this moment may differ from the code that this process runs.
PROCESS_BEGAN_NS = time.time_ns()
