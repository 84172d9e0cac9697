"""Invented tables for the benchmark: mean-reverting walks, under the columns s, t, arm, c0, c1 and so on."""
import datetime
import math
import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

DEPTH = 2000
FIRST_DAY = datetime.date(2000, 1, 1)


class Shape(NamedTuple):
    series: int
    samples: int
    categories: int


def walk(shape: Shape, source: random.Random, wave: float) -> Iterator[list[int]]:
    """The counts of one series, with a yearly wave of this height. Their noise is nearly Poisson."""
    levels = [source.gauss(0, 0.3) for _ in range(shape.categories)]
    for step in range(shape.samples):
        levels = [0.99 * level + source.gauss(0, 0.05) for level in levels]
        season = 2 * math.pi * step / 365
        rates = [math.exp(level + source.gauss(0, 0.1) + wave * math.sin(season + d)) for d, level in enumerate(levels)]
        scale = DEPTH / sum(rates)
        yield [max(0, round(source.gauss(rate * scale, math.sqrt(rate * scale)))) for rate in rates]


def write_wide(path: Path, shape: Shape, stagger: int = 0, daily: bool = False, keep: slice = slice(None)) -> Path:
    """Each series begins `stagger` steps after the one before, and only the samples in `keep` are written."""
    source = random.Random(1)
    lines = [",".join(["s", "t", "arm", *(f"c{d}" for d in range(shape.categories))])]
    for series in range(shape.series):
        arm = "drug" if series % 2 else "control"
        for step, counts in list(enumerate(walk(shape, source, 0.5 if daily else 0), 1 + stagger * series))[keep]:
            time = FIRST_DAY + datetime.timedelta(step) if daily else step
            lines.append(f"s{series},{time},{arm},{','.join(map(str, counts))}")
    path.write_text("\n".join(lines) + "\n")
    return path


def write_long(path: Path, rows: int, with_counts: bool) -> Path:
    """Rows of 10 categories in 20 series: a count for each, or 20 observations for each sample in no order."""
    source = random.Random(1)
    with path.open("w") as file:
        if with_counts:
            file.write("s,t,cat,n\n")
            file.writelines(f"s{i // 10 % 20},{i // 200},c{i % 10},{source.getrandbits(8)}\n" for i in range(rows))
        else:
            file.write("s,t,cat\n")
            cells = [f"s{s},{t},c{d}\n" for s in range(20) for t in range(rows // 400) for d in range(10)]
            file.writelines(source.choices(cells, k=rows))
    return path
