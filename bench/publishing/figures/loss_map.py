"""The mean quality over two keys, coloured by the loss to the best `y` at each `x`."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import MOST_CASES, Gallery
from reports import loss_map
from reports.wording import in_words, noun


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    x, y = str(spec.x), str(spec.y)
    for contender, own in trials[trials.status != "n/a"].dropna(subset=[x, y]).groupby("contender", sort=False):
        by_case = {str(case): loss_map.means(part, x, y) for case, part in own.groupby("case", sort=False)}
        series = by_case
        if len(by_case) > 1:
            first, *others = by_case.values()
            series = {f"the mean of {len(by_case)} cases": sum(others, first) / len(by_case), **by_case}
        main = next(iter(series))
        answers = {name: loss_map.answer(quality) for name, quality in list(series.items())[:MOST_CASES]}
        gallery.answers |= {f"{contender} on {name}": answer for name, answer in answers.items()}
        gallery.headline = gallery.headline or f"{in_words(f'{contender} on {main}')}: {answers[main]}"
        cells = {name: quality.stack(future_stack=True) for name, quality in series.items()}
        gallery.add_table(f"loss_map_{contender}", pd.concat(cells, names=["case"]).reset_index(name="mean_q_db"))
        caption = f"{in_words(str(contender))}: what each {noun(y)} loses to the best at the same {noun(x)}."
        title = main if len(by_case) == 1 else main.capitalize()
        gallery.add(f"loss_map_{contender}", f"{caption} This is {main}.", loss_map.maps, {title: series[main]})
        if 1 < len(by_case) <= MOST_CASES:
            gallery.add(f"loss_maps_{contender}", f"{caption} These are the cases.", loss_map.maps, by_case)
