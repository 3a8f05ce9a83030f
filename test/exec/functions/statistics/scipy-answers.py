"""Writes scipy-answers.json: a small table, and what NumPy, SciPy and scikit-learn give for expressions over it.

Run it in this folder.
"""
import json

import numpy as np
from scipy import stats
from sklearn import cluster, decomposition, metrics

random = np.random.default_rng(7)
n = 37
x = random.lognormal(1, 0.6, n).round(2)
z = random.integers(1, 7, n)
w = random.uniform(0.5, 3, n).round(1)
y = (3 + 2 * x - z + random.normal(0, 2, n)).round(2)
g = random.choice(["a", "b"], n)
points = np.column_stack([x, y, z])
first, second = y[g == "a"], y[g == "b"]


def regression(design, weights, intercept):
    """The fields as statsmodels' WLS defines them."""
    root = np.sqrt(weights)
    scaled = design * root[:, None]
    coef, (ssr,), rank, _ = np.linalg.lstsq(scaled, y * root, rcond=None)
    stderr = np.sqrt(np.diag(np.linalg.inv(scaled.T @ scaled)) * ssr / (n - rank))
    centre = np.average(y, weights=weights) if intercept else 0
    r2 = 1 - ssr / np.sum(weights * (y - centre) ** 2)
    features = scaled[:, intercept:]
    if intercept:
        features = features - root[:, None] * np.average(design[:, 1:], axis=0, weights=weights)
    return {
        "intercept": coef[0] if intercept else 0,
        "coef": coef[intercept:],
        "intercept_stderr": stderr[0] if intercept else None,
        "stderr": stderr[intercept:],
        "pvalue": 2 * stats.t.sf(np.abs(coef / stderr), n - rank)[intercept:],
        "r2": r2,
        "adj_r2": 1 - (1 - r2) * (n - intercept) / (n - rank),
        "ssr": ssr,
        "rmse": np.sqrt(ssr / n),
        "aic": 2 * rank + n * np.log(ssr / n),
        "bic": rank * np.log(n) + n * np.log(ssr / n),
        "cond": np.linalg.cond(features / np.linalg.norm(features, axis=0)),
        "rank": rank,
        "n": n,
    }


def components(scale, count):
    model = decomposition.PCA(count).fit(points / scale)
    return {
        "mean": points.mean(axis=0),
        "scale": scale,
        "components": [row * np.sign(row[np.abs(row).argmax()]) for row in model.components_],
        "singular_values": model.singular_values_,
        "sdev": model.singular_values_ / np.sqrt(n),
        "explained": model.explained_variance_ratio_,
        "n": n,
    }


def clusters(restarts, **options):
    model = cluster.KMeans(3, n_init=restarts, tol=0, random_state=0, **options).fit(points)
    order = np.argsort(model.cluster_centers_[:, 0])
    centres, sizes = model.cluster_centers_[order], np.bincount(model.labels_)[order]
    return {"centers": centres, "sizes": sizes, "wcss": model.inertia_, "restarts": restarts, "converged": True, "n": n}


def verdict(result, critical, count=n, alpha=0.05, **more):
    return {"statistic": result[0], "pvalue": result[1], "critical": critical, "alpha": alpha, "n": count, **more}


def kstest(distribution, params, estimated=True):
    return verdict(stats.kstest(x, distribution.cdf), stats.kstwo.ppf(0.95, n), estimated=estimated, params=params)


def welch(a, b):
    parts = [sample.var(ddof=1) / len(sample) for sample in (a, b)]
    df = sum(parts) ** 2 / (parts[0] ** 2 / (len(a) - 1) + parts[1] ** 2 / (len(b) - 1))
    return verdict(stats.ttest_ind(a, b, equal_var=False), stats.t.ppf(0.975, df), len(a), df=df, n2=len(b))


def smirnov(a, b):
    critical = np.sqrt(-np.log(0.025) * (len(a) + len(b)) / (2 * len(a) * len(b)))
    return verdict(stats.ks_2samp(a, b), critical, len(a), n2=len(b))


def independence(weights):
    table = np.array([[weights[(g == a) & (z == b)].sum() for b in np.unique(z)] for a in "ab"])
    result = stats.chi2_contingency(table, correction=False)
    df = result[2]
    return verdict(result, stats.chi2.ppf(0.95, df), df=df, cramers_v=np.sqrt(result[0] / table.sum()))


def histogram(bins):
    counts, edges = np.histogram(x, bins)
    return [{"lo": lo, "hi": hi, "count": count} for lo, hi, count in zip(edges, edges[1:], counts)]


def box():
    q1, median, q3 = np.quantile(x, [0.25, 0.5, 0.75])
    inside = (x >= q1 - 1.5 * (q3 - q1)) & (x <= q3 + 1.5 * (q3 - q1))
    whiskers = {"lower": x[inside].min(), "upper": x[inside].max()}
    return {"q1": q1, "median": median, "q3": q3, **whiskers, "outliers": np.sort(x[~inside])}


def confusion(truth, guess):
    tn, fp, fn, tp = metrics.confusion_matrix(truth, guess).ravel()
    scores = {name: getattr(metrics, f"{name}_score")(truth, guess) for name in ["accuracy", "precision", "recall", "f1"]}
    return {"tp": tp, "fp": fp, "tn": tn, "fn": fn, **scores}


ones = np.ones(n)
logs = np.log(x)
shape = 1 / np.log(x / x.min()).mean()
# None lies halfway between two observations, where older NumPy breaks the tie of closest_observation wrongly.
shares = [0, 0.01, 0.25, 0.6, 0.77, 1]
methods = """inverted_cdf averaged_inverted_cdf closest_observation interpolated_inverted_cdf hazen weibull linear
    median_unbiased normal_unbiased lower higher midpoint nearest""".split()

answers = {
    "lstsq(y, [x, z])": regression(np.column_stack([ones, x, z]), ones, 1),
    "lstsq(y, [x, z], weights => w)": regression(np.column_stack([ones, x, z]), w, 1),
    "lstsq(y, [x, z], intercept => false, weights => w)": regression(np.column_stack([x, z]), w, 0),
    "lstsq(y, x, intercept => false)": regression(x[:, None], ones, 0),
    "pca([x, y, z])": components(np.ones(3), 3),
    "pca([x, y, z], standardize => true, components => 2)": components(points.std(axis=0), 2),
    "kmeans([x, y, z], 3)": clusters(100),
    f"kmeans([x, y, z], 3, init => {points[:3].tolist()})": clusters(1, init=points[:3]),
    "kstest(x, 'norm', 3, 2)": kstest(stats.norm(3, 2), [3, 2], False),
    "kstest(x, 'chi2', 4)": kstest(stats.chi2(4), [4], False),
    "kstest(x, 'norm')": kstest(stats.norm(x.mean(), x.std(ddof=1)), [x.mean(), x.std(ddof=1)]),
    "kstest(x, 'lognorm')": kstest(stats.lognorm(logs.std(ddof=1), 0, np.exp(logs.mean())), [logs.mean(), logs.std(ddof=1)]),
    "kstest(x, 'expon')": kstest(stats.expon(0, x.mean()), [x.mean()]),
    "kstest(x, 'uniform')": kstest(stats.uniform(x.min(), np.ptp(x)), [x.min(), x.max()]),
    "kstest(x, 'pareto')": kstest(stats.pareto(shape, 0, x.min()), [shape, x.min()]),
    "kstest(x, y)": smirnov(x, y),
    "kstest(y, by => g)": smirnov(first, second),
    "ttest(x, mu => 3, alpha => 0.5)": verdict(stats.ttest_1samp(x, 3), stats.t.ppf(0.75, n - 1), alpha=0.5, df=n - 1),
    "ttest(x, CASE WHEN z > 2 THEN y END)": welch(x, y[z > 2]),
    "ttest(y, by => g)": welch(first, second),
    "ttest(y, by => g = 'a')": welch(second, first),
    "chisqtest(g, z)": independence(ones),
    "chisqtest(g, z, weights => w)": independence(w),
    "chisqgof(z)": verdict(stats.chisquare(z), stats.chi2.ppf(0.95, n - 1), df=n - 1),
    "chisqgof(z, w)": verdict(stats.chisquare(z, w * z.sum() / w.sum()), stats.chi2.ppf(0.95, n - 1), df=n - 1),
    **{f"quantile(y, {shares}, method => '{name}')": np.quantile(y, shares, method=name) for name in methods},
    **{f"hist(x, {bins!r})": histogram(bins) for bins in [3, [1, 2, 5], "auto", "sturges", "fd", "scott", "sqrt"]},
    "hist(x, 3, log => true)": histogram(np.geomspace(x.min(), x.max(), 4)),
    "boxplot(x)": box(),
    "iqr(x)": stats.iqr(x),
    "mad(x)": stats.median_abs_deviation(x),
    "mean_abs_dev(x)": np.abs(x - x.mean()).mean(),
    "skewness_pop(x)": stats.skew(x),
    "kurtosis_pop(x)": stats.kurtosis(x),
    "trimmed_mean(x, 0.1)": stats.trim_mean(x, 0.1),
    "winsorized_mean(x, 0.1)": stats.mstats.winsorize(x, [0.1, 0.1]).mean(),
    "geomean(x)": stats.gmean(x),
    "harmonic_mean(x)": stats.hmean(x),
    "gini(x)": np.abs(x[:, None] - x).sum() / (2 * n * (n - 1) * x.mean()),
    "spearman(y, z)": stats.spearmanr(y, z)[0],
    "corr_matrix([x, y, z])": np.corrcoef(points.T),
    "corr_matrix([x, y, z], method => 'spearman')": stats.spearmanr(points)[0],
    "rmse(y, x)": np.sqrt(metrics.mean_squared_error(y, x)),
    "mae(y, x)": metrics.mean_absolute_error(y, x),
    "r2_score(y, x)": metrics.r2_score(y, x),
    "confusion(y > 4, x > 3)": confusion(y > 4, x > 3),
    "confusion(g, CASE WHEN z > 2 THEN 'b' ELSE 'c' END, positive => 'b')": confusion(g == "b", z > 2),
}

with open("scipy-answers.json", "w") as file:
    table = {"x": x, "y": y, "z": z, "w": w, "g": g}
    json.dump({"table": table, "answers": answers}, file, default=lambda value: value.tolist())
