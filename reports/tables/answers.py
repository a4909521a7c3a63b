"""What a leaderboard of quality says, in sentences."""

import math
from collections import Counter
from collections.abc import Mapping

from reports.plain import listed, with_interval
from reports.statistics.comparison import Standing
from reports.tables.leaderboard import Leaderboard
from reports.wording import in_words

# With more cases than this, a sentence for each would bury the answer.
MOST_ANSWERS = 12
# What is said of the rivals with each verdict: where a test has settled it, and where none has.
_SETTLED = {"behind": "It is shown to beat {names}.", "ahead": "It is beaten by {names}."}
_UNSETTLED = {
    "tied": "It is not separated from {names}.",
    "undecided": "There are too few {observations} to confirm the gap to {names}.",
}


def rivals_in_words(verdicts: Mapping[str, str], observations: str, settled: bool = False) -> str:
    """How a contender stands to rivals with these verdicts: sentences, each with a space before it."""
    return "".join(
        f" {words.format(names=listed(names), observations=observations)}"
        for verdict, words in ((_SETTLED if settled else {}) | _UNSETTLED).items()
        if (names := [name for name, one in verdicts.items() if one == verdict])
    )


def verdicts(board: Leaderboard) -> dict[str, str]:
    """For each case, who won, in words."""
    if len(board.standings) > MOST_ANSWERS:
        case, contender = board.trials.groupby(["case", "contender"]).q_db.mean().fillna(-math.inf).idxmax()
        return (
            {f"The best of {len(board.standings)} cases, {case}": _verdict(board.standings[case])} if contender else {}
        )
    return {str(case): _verdict(standings) for case, standings in board.standings.items()}


def overall(board: Leaderboard) -> str:
    """One sentence for all the cases: who leads most of them."""
    leading = [(name, one) for own in board.standings.values() for name, one in own.items() if one.leads]
    if not leading:
        return "No method finished all its trials."
    cases, counts = len(board.standings), Counter(name for name, _ in leading)
    most = max(counts.values())
    leaders = [in_words(str(name)) for name, count in counts.items() if count == most]
    if len(leaders) > 3:
        return f"No one method leads: {len(leaders)} of them each score highest in {most} of the {cases} cases."
    if len(leaders) > 1:
        return f"No one method leads: {' and '.join(leaders)} each score highest in {most} of the {cases} cases."
    led = [one for name, one in leading if counts[name] == most]
    low, high = (with_interval(pick(one.mean for one in led), math.nan, "q_db") for pick in (min, max))
    quality = f"a mean quality of {low} dB" if low == high else f"a mean quality of {low} to {high} dB"
    if board.trials.contender.nunique() == 1:
        return f"{leaders[0]} reaches {quality} in {_share(most, cases)}."
    sentence = f"{leaders[0]} scores highest in {_share(most, cases)}, with {quality}"
    wins = sum(one.verdict == "winner" for one in led)
    if not wins:
        return f"{sentence}, but the tests confirm no lead."
    return f"{sentence}, and the tests confirm its lead in {'each' if wins == most else wins} of them."


def _share(count: int, cases: int) -> str:
    if count < cases:
        return f"{count} of the {cases} cases"
    return "both cases" if cases == 2 else f"all {cases} cases"


def _verdict(standings: Mapping[str, Standing]) -> str:
    leader = next((name for name, standing in standings.items() if standing.leads), None)
    if leader is None:
        if any(not standing.is_fair for standing in standings.values()):
            return "no method that knew only its recording finished all its trials."
        return "no method finished all its trials."
    best = standings[leader]
    score = f"{with_interval(best.mean, best.half_width, 'q_db')} dB"
    rivals = {
        name: standing for name, standing in standings.items() if standing.count and name != leader and standing.is_fair
    }
    if not rivals:
        return f"{leader} reaches {score}."
    if best.verdict == "winner":
        second = max(rivals, key=lambda name: rivals[name].difference)
        lead = with_interval(-rivals[second].difference, rivals[second].difference_half_width, "q_db")
        return f"{leader} wins with {score}, {lead} dB ahead of {second}."
    doubts = rivals_in_words({name: standing.verdict for name, standing in rivals.items()}, "realisations")
    if ahead := [name for name, standing in rivals.items() if standing.verdict == "ahead"]:
        doubts += f" Better where it finished, but with failures: {', '.join(ahead)}."
    if doubts:
        return f"{leader} leads with {score}.{doubts}"
    return f"{leader} scores highest, {score}, but there are too few different realisations to test its lead."
