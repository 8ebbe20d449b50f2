"""Prints scipy.jsonl: seeded tables of makespans, with scipy's rank tests of them.

A table has a line for each job set and a column for each algorithm. Small spreads give many ties
and zeros, and the sizes lie on both sides of each limit at which scipy changes its method.
"""

import json
import random

import scipy
from scipy import stats


def case(generator: random.Random, job_sets: int, algorithms: int, spread: int) -> dict[str, object]:
    table = [[10**6 + generator.randrange(spread + spread * a // 4) for a in range(algorithms)]
             for _ in range(job_sets)]
    columns = list(zip(*table))
    wilcoxon = stats.wilcoxon(columns[0], columns[-1])
    friedman = stats.friedmanchisquare(*columns)
    return {
        "scipy": scipy.__version__,
        "wilcoxon": [float(wilcoxon.statistic), float(wilcoxon.pvalue)],
        "friedman": [float(friedman.statistic), float(friedman.pvalue)],
        "mean_ranks": stats.rankdata(table, axis=1).mean(axis=0).tolist(),
        "above_optimum": [[makespan - 10**6 for makespan in line] for line in table],
    }


if __name__ == "__main__":
    generator = random.Random(1)
    for job_sets in [6, 13, 14, 30, 50, 51, 120]:
        for algorithms, spread in [(3, 4), (5, 12), (4, 10**5)]:
            print(json.dumps(case(generator, job_sets, algorithms, spread), separators=(",", ":")))
