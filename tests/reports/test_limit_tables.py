import pandas as pd

from reports.tables.limits import headline


def test_the_headline_counts_the_leads_that_lie_within_a_rivals_interval():
    rows = [("a", "one", 6.0), ("b", "one", 5.9), ("a", "two", 3.0), ("b", "two", 2.0), ("c", "two", 1.0)]
    limits = pd.DataFrame(rows, columns=["contender", "case", "limit"]).assign(over="scenario.ratio", passes="below")
    wide, narrow = (limits.assign(low=limits.limit - half, high=limits.limit + half) for half in (0.2, 0.01))
    opening = "a goes furthest in 2 of the 2 cases, at survey-time ratio 3 to 6."
    assert headline(wide) == f"{opening} In 1 of them, its interval overlaps with another method's."
    assert headline(narrow) == opening
