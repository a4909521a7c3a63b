"""What a trial is called in tables and figures."""

import ast
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bench.keys import spell, split

SIDES = ("contender", "case")
# The threshold that an extra trial was chosen for. In stores of earlier releases, it alone marks a trial as extra.
MADE_FOR = "made_for_db"


@dataclass(frozen=True)
class Labels:
    """A trial's place in its grid.

    Attributes:
        values: by column of results.csv: the trial's choices, its seed and its swept keys. `pooled` tells apart the
            realisations that share a seed.
        contender_words, case_words: by key, the words that make up the two names, so that a figure can leave out those
            of its axes.
        extra: the trial only checks a figure or times a method, and is in no table.
        setting_words: by key, what differs from a built-in method's defaults, and is not in its name.
    """

    values: Mapping[str, Any]
    contender_words: Mapping[str, str]
    case_words: Mapping[str, str]
    extra: bool = False
    setting_words: Mapping[str, str] = field(default_factory=dict)

    @property
    def contender(self) -> str:
        """The method, with its swept keys."""
        return " ".join(filter(None, self.contender_words.values()))

    @property
    def case(self) -> str:
        """What the method faces."""
        return " ".join(filter(None, self.case_words.values()))

    @property
    def title(self) -> str:
        return f"{self.contender} on {self.case}, seed {self.values['seed']}"

    @property
    def columns(self) -> dict[str, Any]:
        settings = {"settings": " ".join(self.setting_words.values())} if self.setting_words else {}
        return {**self.values, "contender": self.contender, "case": self.case, **settings}

    @property
    def swept(self) -> list[str]:
        """The dotted keys in its names."""
        return [key for key in (*self.contender_words, *self.case_words) if "." in key]

    @property
    def doublings(self) -> int | None:
        """How often a search doubled the trial's iterations; None unless a search chose the trial."""
        return self.values.get("doublings")

    def with_values(self, values: Mapping[str, Any]) -> "Labels":
        """With more columns, under the same names."""
        return replace(self, values={**self.values, **values})

    def with_swept(self, key: str, value: Any) -> "Labels":
        """As if a dotted key had been swept too."""
        words = {key: phrase(key, value)}
        labels = self.with_values({key: as_label(value)})
        labels = replace(labels, setting_words=self.without([key]).setting_words)
        if is_about_method(key):
            return replace(labels, contender_words={**self.contender_words, **words})
        return replace(labels, case_words={**self.case_words, **words})

    def without(self, keys: Collection[str | None]) -> "Labels":
        """With these keys left out of its names."""
        contender, case, settings = (
            {key: words for key, words in side.items() if key not in keys}
            for side in (self.contender_words, self.case_words, self.setting_words)
        )
        return replace(self, contender_words=contender, case_words=case, setting_words=settings)

    def stored(self) -> dict[str, Any]:
        """As the store keeps them, in JSON."""
        phrases = {"contender": self.contender_words, "case": self.case_words}
        more = {"extra": self.extra, "settings": self.setting_words}
        return self.columns | {"phrases": phrases} | {key: value for key, value in more.items() if value}

    @classmethod
    def read(cls, stored: Mapping[str, Any]) -> "Labels":
        _, values = split(stored, (*SIDES, "phrases", "extra", "settings", "trial"))
        names, extra = stored["phrases"], "extra" in stored or MADE_FOR in stored
        return cls(values, names["contender"], names["case"], extra, stored.get("settings", {}))


def phrase(key: str, value: Any) -> str:
    """A swept key's part in a name."""
    if key.endswith("path"):
        return str(value)
    return f"{key.rpartition('.')[2]}={f'{value:.12g}' if isinstance(value, float) else spell(value)}"


def is_about_method(key: str) -> bool:
    return key.partition(".")[0] in ("method", "repair")


def as_label(value: Any) -> Any:
    return spell(value) if isinstance(value, tuple | list | dict) else value


def told_apart(trials: Sequence[tuple[Labels, Mapping[str, str]]]) -> list[Labels]:
    """The labels of trials from many commands, given with their stored configs.

    Hydra's jobs each run one point of a sweep, so none of them knows what was swept. Where trials have the same labels
    and other configs, the keys that differ are added as if one command had swept them.
    """
    first, varied = dict[str, Mapping[str, str]](), dict[str, None]()
    for labels, config in trials:
        twin = first.setdefault(str(replace(labels, setting_words={})), config)
        varied |= {key: None for key, value in config.items() if "." in key and twin.get(key, value) != value}
    relabelled = []
    for labels, config in trials:
        for key in varied:
            if key in config and key not in labels.values:
                labels = labels.with_swept(key, _from_text(config[key]))
        relabelled.append(labels)
    return relabelled


def _from_text(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text
