"""What counts as success."""

from dataclasses import dataclass
from typing import Any

from reports.wording import setting

# A trial with no score counts as this far short of the threshold.
FAILURE_MARGIN = 20.0


@dataclass(frozen=True)
class Goal:
    """A metric on the better side of a threshold."""

    threshold: float
    metric: str = "q_db"
    lower_is_better: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.lower_is_better else 1

    @property
    def words(self) -> str:
        return threshold_in_words(self.metric, self.threshold)

    def margin(self, score: Any) -> Any:
        """By how much a score, or each of several, passes."""
        return self.sign * (score - self.threshold)


def threshold_in_words(metric: str, threshold: float) -> str:
    """As in `15 dB`, or for another metric than quality `SSIM 0.9`."""
    return f"{threshold:g} dB" if metric == "q_db" else setting(metric, float(threshold))
