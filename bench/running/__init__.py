"""The one runner behind single trials, sweeps, studies, scoring, tuning and frontier searches."""
