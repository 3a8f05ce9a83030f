"""The SciPy and scikit-learn side of statistics.mjs: runs one task on the data in a folder, and prints JSON."""
import json
import sys
import time
from pathlib import Path

import numpy as np
import scipy
import sklearn
from scipy import linalg, spatial, stats
from sklearn.cluster import KMeans

folder, task, runs = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])


def column(name):
    return np.fromfile(folder / name)


def features(count, prefix):
    return np.column_stack([column(f"{prefix}{index}") for index in range(count)])


def design():
    x = features(8, "x")
    return np.column_stack([np.ones(len(x)), x])


def quantiles():
    x = column("noise")
    return lambda: np.quantile(x, [0.25, 0.5, 0.75])


def kstest():
    x = column("noise")
    return lambda: stats.kstest(x, "norm")[:2]


def lstsq():
    x, y = design(), column("y")
    return lambda: linalg.lstsq(x, y)[0]


def small_fits():
    x, y, groups = design(), column("y"), column("g").astype(int)

    def fit_each():
        members = np.split(np.argsort(groups), np.cumsum(np.bincount(groups))[:-1])
        return np.mean([linalg.lstsq(x[rows], y[rows])[0] for rows in members], axis=0)

    return fit_each


def kmeans():
    x = features(8, "x")
    return lambda: [KMeans(10, n_init=10, random_state=0).fit(x).inertia_]


def neighbours():
    points = features(3, "p")
    return lambda: [spatial.KDTree(points).query(points, 5)[0].sum()]


run = globals()[task]()
times = []
for _ in range(runs):
    start = time.process_time()
    answer = run()
    times.append(1000 * (time.process_time() - start))
versions = f"NumPy {np.__version__}, SciPy {scipy.__version__}, scikit-learn {sklearn.__version__}"
print(json.dumps({"milliseconds": min(times), "answer": list(answer), "versions": versions}))
