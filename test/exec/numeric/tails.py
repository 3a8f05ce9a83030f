"""Writes tails.json: reference probabilities from 60-digit arithmetic, exact path counts and SciPy.

Run it in this folder, with mpmath and SciPy installed.
"""
import json
from fractions import Fraction
from math import comb

import mpmath as mp
from scipy import stats

mp.mp.dps = 60


def chi2_tails(x, df):
    shape, x = mp.mpf(df) / 2, mp.mpf(x) / 2
    front = mp.exp(shape * mp.log(x) - x - mp.loggamma(shape + 1))
    if x < max(shape + 1, 20):
        lower = front * mp.hyp1f1(1, shape + 1, x, maxterms=10**6)
        return lower, 1 - lower
    fraction = 0
    for k in range(int(300 + 3 * shape**0.5), 0, -1):
        fraction = k * (shape - k) / (x - shape + 2 * k + 1 + fraction)
    upper = shape * front / (x + 1 - shape + fraction)
    return 1 - upper, upper


def t_tail(t, df):
    t, df = mp.mpf(t), mp.mpf(df)
    return mp.betainc(df / 2, 0.5, 0, df / (df + t * t), regularized=True) / 2


def two_sample_pvalue(first, second):
    """The share of all orderings of the pooled values whose statistic is as large."""
    m, n = len(first), len(second)
    gap = max(abs(n * sum(a <= x for a in first) - m * sum(b <= x for b in second)) for x in first + second)
    paths = [1] + [0] * n
    for i in range(m + 1):
        for j in range(n + 1):
            paths[j] = paths[j] + (paths[j - 1] if j else 0) if abs(i * n - j * m) < gap else 0
    return 1 - Fraction(paths[n], comb(m + n, m))


tails = [["norm", "cdf", z, 0, mp.ncdf(z)] for z in [-37, -20, -8, -3, -0.51, -0.49, 1e-9, 1, 6]]
for df in [0.001, 0.1, 1, 7.5, 100, 2000, 1e5, 2.1e6]:
    for x in [df / 100, df, 1000] + [round(df + k * (2 * df) ** 0.5, 2) for k in [-20, 3, 30]]:
        if x > 0:
            lower, upper = chi2_tails(x, df)
            tails.append(["chi2", "cdf", x, df, lower] if lower < upper else ["chi2", "sf", x, df, upper])
tails += [["t", "sf", t, df, t_tail(t, df)] for df in [0.5, 1, 4.7, 30, 1000] for t in [0.1, 1.8, 10, 1e20]]

kolmogorov = []
for n in [2, 10, 140, 401, 3000, 200000]:
    for x in [round(z / n**0.5, 6) for z in [0.6, 1.2, 2.01, 6]]:
        if x < 1:
            kolmogorov.append([x, n, stats.kstwo.sf(x, n)])

two_samples = [
    [m, n, shift, float(two_sample_pvalue([i * n + shift for i in range(m)], [j * m for j in range(n)]))]
    for m, n, shift in [(3, 5, 4.5), (20, 20, 150.5), (80, 120, 9000.5), (300, 211, 5000.5), (400, 7, 900.5)]
]

with open("tails.json", "w") as file:
    tails = [[*row[:4], float(row[4])] for row in tails if row[4] > 1e-305]
    json.dump({"tails": tails, "kolmogorov": kolmogorov, "twoSamples": two_samples}, file)
