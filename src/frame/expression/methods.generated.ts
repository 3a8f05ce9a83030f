// Generated from the function registry by `node scripts/frame-functions.mjs`.
import type { Features, NumberList } from './calls.js';
import type { Expr } from './expression.js';
import type { Input, Operand } from './operand.js';
import type { ElementOf, IfKind } from './value-types.js';

// biome-ignore format: generated
export interface FunctionMethods {
  /** The first value that is not NULL. */
  anyValue<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** A quantile of the same type as x. It is exact: interpolated for DOUBLE, and otherwise a value of x. */
  approxQuantile<T = unknown>(this: Operand<T>, p: number | Operand): Expr<T | null>;
  /** A quantile of the same type as x. It is exact: interpolated for DOUBLE, and otherwise a value of x. */
  approxQuantile<T = unknown>(this: Operand<T>, p: NumberList | Operand): Expr<(T | null)[] | null>;
  /** The n most frequent values, the most frequent first. The answer is exact. */
  approxTopK<T = unknown>(this: Operand<T>, n: number | Operand): Expr<(T | null)[] | null>;
  /** The value in the first row, even if it is NULL. */
  arbitrary<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x in the first row with the largest key, or a list of those with the n largest keys. */
  argMax<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the largest key, or a list of those with the n largest keys. */
  argMax<T = unknown>(this: Operand<T>, key: Input, n: number | Operand): Expr<(T | null)[] | null>;
  /** As arg_max, but rows in which x is NULL count too. */
  argMaxNull<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the smallest key, or a list of those with the n smallest keys. */
  argMin<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the smallest key, or a list of those with the n smallest keys. */
  argMin<T = unknown>(this: Operand<T>, key: Input, n: number | Operand): Expr<(T | null)[] | null>;
  /** As arg_min, but rows in which x is NULL count too. */
  argMinNull<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the largest key, or a list of those with the n largest keys. */
  argmax<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the largest key, or a list of those with the n largest keys. */
  argmax<T = unknown>(this: Operand<T>, key: Input, n: number | Operand): Expr<(T | null)[] | null>;
  /** The x in the first row with the smallest key, or a list of those with the n smallest keys. */
  argmin<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the smallest key, or a list of those with the n smallest keys. */
  argmin<T = unknown>(this: Operand<T>, key: Input, n: number | Operand): Expr<(T | null)[] | null>;
  /** A list of the values in input order, with their NULLs. */
  arrayAgg<T = unknown>(this: Operand<T>): Expr<(T | null)[] | null>;
  /** The arithmetic mean of the values. For booleans it is the share that are true. */
  avg<T = unknown>(this: Operand<T>): Expr<IfKind<T, Date, Date, IfKind<T, string, string, number>> | null>;
  /** x or, where it is NULL, the next value after it in the partition. */
  bfill<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The bits that are set in every value. */
  bitAnd(): Expr<number | null>;
  /** The number of bits that are set in an integer. */
  bitCount(): Expr<number | null>;
  /** The bits that are set in any value. */
  bitOr(): Expr<number | null>;
  /** The bits that are set in an odd number of values. */
  bitXor(): Expr<number | null>;
  /** Whether every value is true. */
  boolAnd(): Expr<boolean | null>;
  /** Whether any value is true. */
  boolOr(): Expr<boolean | null>;
  /** The quartiles, the furthest values within 1.5 IQR of them, and the outliers beyond. */
  boxplot(): Expr<{ q1: number | null; median: number | null; q3: number | null; lower: number | null; upper: number | null; outliers: (number | null)[] | null } | null>;
  /** Removes all differences of case, for comparing texts. */
  casefold(): Expr<string | null>;
  /** The probability of a value up to x in the chi-squared distribution. */
  chi2Cdf(df: number | Operand): Expr<number | null>;
  /** The density at x in the chi-squared distribution. */
  chi2Pdf(df: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the chi-squared distribution. */
  chi2Ppf(df: number | Operand): Expr<number | null>;
  /** A random value from the chi-squared distribution. SET seed makes it repeat. */
  chi2Rand(): Expr<number | null>;
  /** The probability of a value above x in the chi-squared distribution. */
  chi2Sf(df: number | Operand): Expr<number | null>;
  /** The chi-squared test that counts, one row for each category, fit the expected or equal shares. */
  chisqgof(options?: { alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null } | null>;
  /** The chi-squared test that counts, one row for each category, fit the expected or equal shares. */
  chisqgof(expected: number | string | Operand, options?: { alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null } | null>;
  /** The chi-squared test that two factors are independent, with Cramér's V and no continuity correction. */
  chisqtest(b: Input, options?: { weights?: string | Operand; alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null; cramers_v: number | null } | null>;
  /** Limits x to the range from lo to hi. */
  clip(lo: number | Operand, hi: number | Operand): Expr<number | null>;
  /** Limits x to the range from lo to hi. */
  clip(lo: Date | string | Operand, hi: Date | string | Operand): Expr<Date | null>;
  /** The first argument that is not NULL. */
  coalesce<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<T | null>;
  /** Joins values as text, or joins lists, leaving out NULLs. */
  concat<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<IfKind<T, readonly unknown[], (ElementOf<T> | null)[], string> | null>;
  /** Joins values as text with a separator between them, leaving out NULLs. */
  concatWs(value: Input, ...others: (Input)[]): Expr<string | null>;
  /** The confusion matrix of one label against the rest, with accuracy, precision, recall and F1. */
  confusion(yhat: Input, options?: { positive?: Input }): Expr<{ tp: number | null; fp: number | null; tn: number | null; fn: number | null; accuracy: number | null; precision: number | null; recall: number | null; f1: number | null } | null>;
  /** Pearson's correlation coefficient. */
  corr(x: number | string | Operand): Expr<number | null>;
  /** The correlation of every pair of features, by the method 'pearson' or 'spearman'. */
  corrMatrix(options?: { method?: string }): Expr<((number | null)[] | null)[] | null>;
  /** The cosine of the angle between two vectors, or NULL if either is zero. */
  cosineSimilarity(b: NumberList | Operand): Expr<number | null>;
  /** The number of rows in which x is not NULL. count(*) counts all rows. */
  count(): Expr<number>;
  /** The number of rows in which the condition is true. Like sum, it is NULL over no values. */
  countIf(): Expr<number | null>;
  /** The number of rows in which the condition is true. Like sum, it is NULL over no values. */
  countif(): Expr<number | null>;
  /** The population covariance, which divides by n. */
  covarPop(x: number | string | Operand): Expr<number | null>;
  /** The sample covariance, which divides by n − 1. */
  covarSamp(x: number | string | Operand): Expr<number | null>;
  /** The bin that x falls in, as an ENUM in bin order, or NULL outside the edges. */
  cut(edges: NumberList | Operand, options?: { labels?: readonly (string)[]; closed?: string }): Expr<string | null>;
  /** x minus its value in an earlier row of the partition, one back by default. */
  diff<T = unknown>(this: Operand<T>, options?: { lag?: number }): Expr<IfKind<T, Date, number | string, number> | null>;
  /** x minus its value in an earlier row of the partition, one back by default. */
  diff<T = unknown>(this: Operand<T>, lag: number | Operand): Expr<IfKind<T, Date, number | string, number> | null>;
  /** The Euclidean distance between two points. Joins on it use a k-d tree. */
  distance(b: NumberList | Operand): Expr<number | null>;
  /** Divides and rounds toward zero. Dividing by zero gives NULL. */
  divide(b: number | Operand): Expr<number | null>;
  /** The dot product of two vectors. */
  dot(b: NumberList | Operand): Expr<number | null>;
  /** The Shannon entropy of the values' frequencies, in bits. */
  entropy(): Expr<number>;
  /** Whether every value is true. */
  every(): Expr<boolean | null>;
  /** The probability of a value up to x in the exponential distribution whose mean is scale. */
  exponCdf(scale: number | Operand): Expr<number | null>;
  /** The density at x in the exponential distribution whose mean is scale. */
  exponPdf(scale: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the exponential distribution whose mean is scale. */
  exponPpf(scale: number | Operand): Expr<number | null>;
  /** A random value from the exponential distribution whose mean is scale. SET seed makes it repeat. */
  exponRand(): Expr<number | null>;
  /** The probability of a value above x in the exponential distribution whose mean is scale. */
  exponSf(scale: number | Operand): Expr<number | null>;
  /** The arithmetic mean of the values. For booleans it is the share that are true. */
  favg<T = unknown>(this: Operand<T>): Expr<IfKind<T, Date, Date, IfKind<T, string, string, number>> | null>;
  /** x or, where it is NULL, the latest value before it in the partition. */
  ffill<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The value in the first row, even if it is NULL. */
  first<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x of the first row of the frame. */
  firstValue<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The sum of the values. It is exact for integers and decimals, and compensated for doubles. */
  fsum<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** The geometric mean. It is NaN if a value is negative. */
  geomean(): Expr<number | null>;
  /** The geometric mean. It is NaN if a value is negative. */
  geometricMean(): Expr<number | null>;
  /** The Gini index: 0 when all values are equal, and 1 when one has the whole sum. */
  gini(): Expr<number | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  groupConcat(): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  groupConcat(separator: string | Operand): Expr<string | null>;
  /** The harmonic mean. It is NaN if a value is negative. */
  harmonicMean(): Expr<number | null>;
  /** A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'. */
  hist(bins: number | Operand, options?: { log?: boolean }): Expr<({ lo: number | null; hi: number | null; count: number | null } | null)[] | null>;
  /** A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'. */
  hist(bins: string | Operand, options?: { log?: boolean }): Expr<({ lo: number | null; hi: number | null; count: number | null } | null)[] | null>;
  /** A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'. */
  hist(bins: NumberList | Operand, options?: { log?: boolean }): Expr<({ lo: number | null; hi: number | null; count: number | null } | null)[] | null>;
  /** The second argument where the condition holds, else the third. */
  if(whenTrue: Input, otherwise: Input): Expr<unknown>;
  /** x, or the other value where x is NULL. */
  ifnull<T = unknown>(this: Operand<T>, other: Input): Expr<T | null>;
  /** LIKE, ignoring case. */
  ilikeEscape(pattern: string | Operand): Expr<boolean | null>;
  /** LIKE, ignoring case. */
  ilikeEscape(pattern: string | Operand, escape: string | Operand): Expr<boolean | null>;
  /** Fills NULLs between two values: linearly in a single numeric or temporal key, or else in row position. */
  interpolate(): Expr<number | null>;
  /** The inverse of a square matrix. A singular one is an error. */
  inverse(): Expr<((number | null)[] | null)[] | null>;
  /** The interquartile range: the third quartile minus the first. */
  iqr(): Expr<number | null>;
  /** Whether x is more than k interquartile ranges outside the partition's quartiles. */
  isOutlier(options?: { k?: number }): Expr<boolean | null>;
  /** The sum of the values. It is exact for integers and decimals, and compensated for doubles. */
  kahanSum<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** Finds k cluster centres by k-means, keeping the best of many restarts. */
  kmeans(k: number | Operand, options?: { restarts?: number; seed?: number; maxIter?: number; init?: readonly (readonly (number)[])[] }): Expr<{ centers: ((number | null)[] | null)[] | null; sizes: (number | null)[] | null; wcss: number | null; restarts: number | null; converged: boolean | null; n: number | null } | null>;
  /** The Kolmogorov-Smirnov test of a sample against a distribution, or of two samples. */
  kstest(distribution: string | Operand, ...others: (number | string | Operand | { alpha?: number })[]): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; estimated: boolean | null; params: (number | null)[] | null } | null>;
  /** The Kolmogorov-Smirnov test of a sample against a distribution, or of two samples. */
  kstest(y: number | Operand, options?: { alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; n2: number | null } | null>;
  /** The Kolmogorov-Smirnov test of a sample against a distribution, or of two samples. */
  kstest(options?: { by?: string | Operand; alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; n2: number | null } | null>;
  /** The probability of a value up to x in the distribution of the two-sided Kolmogorov-Smirnov statistic of n values. */
  kstwoCdf(n: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the distribution of the two-sided Kolmogorov-Smirnov statistic of n values. */
  kstwoPpf(n: number | Operand): Expr<number | null>;
  /** The probability of a value above x in the distribution of the two-sided Kolmogorov-Smirnov statistic of n values. */
  kstwoSf(n: number | Operand): Expr<number | null>;
  /** The sample excess kurtosis, corrected for bias. */
  kurtosis(): Expr<number | null>;
  /** The fourth standardised moment minus 3, with no correction for bias. */
  kurtosisPop(): Expr<number | null>;
  /** The x of an earlier row of the partition, one back by default. If there is none, the default or NULL. */
  lag<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x of an earlier row of the partition, one back by default. If there is none, the default or NULL. */
  lag<T = unknown>(this: Operand<T>, offset: number | Operand): Expr<T | null>;
  /** The x of an earlier row of the partition, one back by default. If there is none, the default or NULL. */
  lag<T = unknown>(this: Operand<T>, offset: number | Operand, defaultValue: Input): Expr<T | null>;
  /** The value in the last row, even if it is NULL. */
  last<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x of the last row of the frame. The default frame ends at the last row that ties with this one. */
  lastValue<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** Lower case, by the full Unicode mappings. */
  lcase(): Expr<string | null>;
  /** The x of a later row of the partition, one on by default. If there is none, the default or NULL. */
  lead<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x of a later row of the partition, one on by default. If there is none, the default or NULL. */
  lead<T = unknown>(this: Operand<T>, offset: number | Operand): Expr<T | null>;
  /** The x of a later row of the partition, one on by default. If there is none, the default or NULL. */
  lead<T = unknown>(this: Operand<T>, offset: number | Operand, defaultValue: Input): Expr<T | null>;
  /** Whether the whole text fits a pattern in which `%` is any text and `_` is any one character. */
  likeEscape(pattern: string | Operand): Expr<boolean | null>;
  /** Whether the whole text fits a pattern in which `%` is any text and `_` is any one character. */
  likeEscape(pattern: string | Operand, escape: string | Operand): Expr<boolean | null>;
  /** A list of the values in input order, with their NULLs. */
  list<T = unknown>(this: Operand<T>): Expr<(T | null)[] | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  listagg(): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  listagg(separator: string | Operand): Expr<string | null>;
  /** The probability of a value up to x in the log-normal distribution, whose logarithm has mean mu and deviation sigma. */
  lognormCdf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** The density at x in the log-normal distribution, whose logarithm has mean mu and deviation sigma. */
  lognormPdf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the log-normal distribution, whose logarithm has mean mu and deviation sigma. */
  lognormPpf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** A random value from the log-normal distribution, whose logarithm has mean mu and deviation sigma. SET seed makes it repeat. */
  lognormRand(sigma: number | Operand): Expr<number | null>;
  /** The probability of a value above x in the log-normal distribution, whose logarithm has mean mu and deviation sigma. */
  lognormSf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** Lower case, by the full Unicode mappings. */
  lower(): Expr<string | null>;
  /** Fits a linear model by least squares, with standard errors, p-values and measures of fit. */
  lstsq(features: Features, options?: { intercept?: boolean; weights?: string | Operand }): Expr<{ intercept: number | null; coef: (number | null)[] | null; intercept_stderr: number | null; stderr: (number | null)[] | null; pvalue: (number | null)[] | null; r2: number | null; adj_r2: number | null; ssr: number | null; rmse: number | null; aic: number | null; bic: number | null; cond: number | null; rank: number | null; n: number | null } | null>;
  /** The median absolute deviation from the median, unscaled. */
  mad<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, IfKind<T, Date, string, number>> | null>;
  /** The mean absolute error of predictions. */
  mae(yhat: number | string | Operand): Expr<number | null>;
  /** The product of two matrices, each a list of rows. */
  matmul(b: readonly (readonly (number | Operand | null)[] | Operand | null)[] | Operand): Expr<((number | null)[] | null)[] | null>;
  /** The largest value, or a list of the n largest. */
  max<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The largest value, or a list of the n largest. */
  max<T = unknown>(this: Operand<T>, n: number | Operand): Expr<(T | null)[] | null>;
  /** The x in the first row with the largest key, or a list of those with the n largest keys. */
  maxBy<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the largest key, or a list of those with the n largest keys. */
  maxBy<T = unknown>(this: Operand<T>, key: Input, n: number | Operand): Expr<(T | null)[] | null>;
  /** The arithmetic mean of the values. For booleans it is the share that are true. */
  mean<T = unknown>(this: Operand<T>): Expr<IfKind<T, Date, Date, IfKind<T, string, string, number>> | null>;
  /** The mean absolute deviation from the mean. */
  meanAbsDev(): Expr<number | null>;
  /** The middle value. Between two numbers or times it is their midpoint, and otherwise the lower. */
  median<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The smallest value, or a list of the n smallest. */
  min<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The smallest value, or a list of the n smallest. */
  min<T = unknown>(this: Operand<T>, n: number | Operand): Expr<(T | null)[] | null>;
  /** The x in the first row with the smallest key, or a list of those with the n smallest keys. */
  minBy<T = unknown>(this: Operand<T>, key: Input): Expr<T | null>;
  /** The x in the first row with the smallest key, or a list of those with the n smallest keys. */
  minBy<T = unknown>(this: Operand<T>, key: Input, n: number | Operand): Expr<(T | null)[] | null>;
  /** The value on a scale from 0, the partition's minimum, to 1, its maximum. */
  minmaxScale(): Expr<number | null>;
  /** The most frequent value. On a tie, the first to appear. */
  mode<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** All of the most frequent values, sorted. */
  modes<T = unknown>(this: Operand<T>): Expr<(T | null)[] | null>;
  /** Multiplies numbers, or an interval by a number. */
  multiply<T = unknown>(this: Operand<T>, b: number | Operand): Expr<IfKind<T, string, string, number> | null>;
  /** Multiplies numbers, or an interval by a number. */
  multiply(b: string | Operand): Expr<string | null>;
  /** The Euclidean length of a vector. */
  norm(): Expr<number | null>;
  /** The probability of a value up to x in the normal distribution, by default the standard one. */
  normCdf(): Expr<number | null>;
  /** The probability of a value up to x in the normal distribution, by default the standard one. */
  normCdf(mu: number | Operand): Expr<number | null>;
  /** The probability of a value up to x in the normal distribution, by default the standard one. */
  normCdf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** The density at x in the normal distribution, by default the standard one. */
  normPdf(): Expr<number | null>;
  /** The density at x in the normal distribution, by default the standard one. */
  normPdf(mu: number | Operand): Expr<number | null>;
  /** The density at x in the normal distribution, by default the standard one. */
  normPdf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the normal distribution, by default the standard one. */
  normPpf(): Expr<number | null>;
  /** The quantile at the probability p in the normal distribution, by default the standard one. */
  normPpf(mu: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the normal distribution, by default the standard one. */
  normPpf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** A random value from the normal distribution, by default the standard one. SET seed makes it repeat. */
  normRand(): Expr<number | null>;
  /** A random value from the normal distribution, by default the standard one. SET seed makes it repeat. */
  normRand(sigma: number | Operand): Expr<number | null>;
  /** The probability of a value above x in the normal distribution, by default the standard one. */
  normSf(): Expr<number | null>;
  /** The probability of a value above x in the normal distribution, by default the standard one. */
  normSf(mu: number | Operand): Expr<number | null>;
  /** The probability of a value above x in the normal distribution, by default the standard one. */
  normSf(mu: number | Operand, sigma: number | Operand): Expr<number | null>;
  /** The x of row n of the frame, from 1, or NULL if there is none. */
  nthValue<T = unknown>(this: Operand<T>, n: number | Operand): Expr<T | null>;
  /** The bucket that the row is in, from 1, when its partition is divided as evenly as possible. */
  ntile(): Expr<number | null>;
  /** x, or NULL where x equals the other value. */
  nullif<T = unknown>(this: Operand<T>, other: Input): Expr<T | null>;
  /** The probability of a value up to x in the Pareto distribution that begins at scale. */
  paretoCdf(alpha: number | Operand, scale: number | Operand): Expr<number | null>;
  /** The density at x in the Pareto distribution that begins at scale. */
  paretoPdf(alpha: number | Operand, scale: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the Pareto distribution that begins at scale. */
  paretoPpf(alpha: number | Operand, scale: number | Operand): Expr<number | null>;
  /** A random value from the Pareto distribution that begins at scale. SET seed makes it repeat. */
  paretoRand(scale: number | Operand): Expr<number | null>;
  /** The probability of a value above x in the Pareto distribution that begins at scale. */
  paretoSf(alpha: number | Operand, scale: number | Operand): Expr<number | null>;
  /** Finds the principal components, and the share of the variance that each explains. */
  pca(options?: { standardize?: boolean; components?: number }): Expr<{ mean: (number | null)[] | null; scale: (number | null)[] | null; components: ((number | null)[] | null)[] | null; singular_values: (number | null)[] | null; sdev: (number | null)[] | null; explained: (number | null)[] | null; n: number | null } | null>;
  /** The linearly interpolated quantile at p, or a list of them. A negative p counts from the top. */
  percentileCont<T = unknown>(this: Operand<T>, p: number | Operand): Expr<IfKind<T, string, string, IfKind<T, Date, Date, number>> | null>;
  /** The linearly interpolated quantile at p, or a list of them. A negative p counts from the top. */
  percentileCont<T = unknown>(this: Operand<T>, p: NumberList | Operand): Expr<IfKind<T, string, (string | null)[], IfKind<T, Date, (Date | null)[], (number | null)[]>> | null>;
  /** The first value at which the share p of all is reached. A negative p counts from the top. */
  percentileDisc<T = unknown>(this: Operand<T>, p: number | Operand): Expr<T | null>;
  /** The first value at which the share p of all is reached. A negative p counts from the top. */
  percentileDisc<T = unknown>(this: Operand<T>, p: NumberList | Operand): Expr<(T | null)[] | null>;
  /** Raises a number to a power. */
  power(exponent: number | Operand): Expr<number | null>;
  /** Applies a model: the fitted value for lstsq, the cluster from 1 for kmeans, or the scores for pca. */
  predict<T = unknown>(this: Operand<T>, features?: Features): Expr<IfKind<T, { components: unknown }, (number | null)[], number> | null>;
  /** The product of the values. */
  product(): Expr<number | null>;
  /** The quantile at p, or a list of them for a list. It interpolates, by any of NumPy's methods. */
  quantile<T = unknown>(this: Operand<T>, p: number | Operand, options?: { method?: string }): Expr<IfKind<T, string, string, IfKind<T, Date, Date, number>> | null>;
  /** The quantile at p, or a list of them for a list. It interpolates, by any of NumPy's methods. */
  quantile<T = unknown>(this: Operand<T>, p: NumberList | Operand, options?: { method?: string }): Expr<IfKind<T, string, (string | null)[], IfKind<T, Date, (Date | null)[], (number | null)[]>> | null>;
  /** The linearly interpolated quantile at p, or a list of them. A negative p counts from the top. */
  quantileCont<T = unknown>(this: Operand<T>, p: number | Operand): Expr<IfKind<T, string, string, IfKind<T, Date, Date, number>> | null>;
  /** The linearly interpolated quantile at p, or a list of them. A negative p counts from the top. */
  quantileCont<T = unknown>(this: Operand<T>, p: NumberList | Operand): Expr<IfKind<T, string, (string | null)[], IfKind<T, Date, (Date | null)[], (number | null)[]>> | null>;
  /** The first value at which the share p of all is reached. A negative p counts from the top. */
  quantileDisc<T = unknown>(this: Operand<T>, p: number | Operand): Expr<T | null>;
  /** The first value at which the share p of all is reached. A negative p counts from the top. */
  quantileDisc<T = unknown>(this: Operand<T>, p: NumberList | Operand): Expr<(T | null)[] | null>;
  /** The share of the variance of y that predictions explain. It is negative if the mean does better. */
  r2Score(yhat: number | string | Operand): Expr<number | null>;
  /** The uniform random number in [0, 1) at a whole position in the sequence of a seed. It never varies. */
  randomAt(seed: number | Operand): Expr<number | null>;
  /** The mean of x over the complete pairs. */
  regrAvgx(x: number | string | Operand): Expr<number | null>;
  /** The mean of y over the complete pairs. */
  regrAvgy(x: number | string | Operand): Expr<number | null>;
  /** The number of rows in which neither is NULL. */
  regrCount(x: number | string | Operand): Expr<number>;
  /** The intercept of the least-squares line. */
  regrIntercept(x: number | string | Operand): Expr<number | null>;
  /** The coefficient of determination of the least-squares line. */
  regrR2(x: number | string | Operand): Expr<number | null>;
  /** The slope of the least-squares line. */
  regrSlope(x: number | string | Operand): Expr<number | null>;
  /** The sum of squared deviations of x over the complete pairs. */
  regrSxx(x: number | string | Operand): Expr<number | null>;
  /** The sum of products of the deviations of x and y. */
  regrSxy(x: number | string | Operand): Expr<number | null>;
  /** The sum of squared deviations of y over the complete pairs. */
  regrSyy(x: number | string | Operand): Expr<number | null>;
  /** The root mean squared error of predictions. */
  rmse(yhat: number | string | Operand): Expr<number | null>;
  /** The distance from the partition's median in interquartile ranges. */
  robustScale(): Expr<number | null>;
  /** The standard error of the mean, as stddev_pop(x) / √n. */
  sem(): Expr<number | null>;
  /** The sample skewness, corrected for bias. */
  skewness(): Expr<number | null>;
  /** The third standardised moment, with no correction for bias. */
  skewnessPop(): Expr<number | null>;
  /** Spearman's rank correlation, with average ranks for ties. */
  spearman(y: number | string | Operand): Expr<number | null>;
  /** The sample standard deviation, which divides by n − 1. */
  stddev(): Expr<number | null>;
  /** The population standard deviation, which divides by n. */
  stddevPop(): Expr<number | null>;
  /** The sample standard deviation, which divides by n − 1. */
  stddevSamp(): Expr<number | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  stringAgg(): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  stringAgg(separator: string | Operand): Expr<string | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract<T = unknown>(this: Operand<T>, b: number | Operand): Expr<IfKind<T, Date, Date, number> | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract(b: Date | string | Operand): Expr<number | string | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract<T = unknown>(this: Operand<T>, b: string | Operand): Expr<IfKind<T, string, string, Date> | null>;
  /** The sum of the values. It is exact for integers and decimals, and compensated for doubles. */
  sum<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** The compact singular value decomposition of a matrix, as u, s and vt. */
  svd(): Expr<{ u: ((number | null)[] | null)[] | null; s: (number | null)[] | null; vt: ((number | null)[] | null)[] | null } | null>;
  /** The probability of a value up to x in Student's t distribution. */
  tCdf(df: number | Operand): Expr<number | null>;
  /** The density at x in Student's t distribution. */
  tPdf(df: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in Student's t distribution. */
  tPpf(df: number | Operand): Expr<number | null>;
  /** A random value from Student's t distribution. SET seed makes it repeat. */
  tRand(): Expr<number | null>;
  /** The probability of a value above x in Student's t distribution. */
  tSf(df: number | Operand): Expr<number | null>;
  /** Turns a list of rows into a list of columns. */
  transpose<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** The mean without the ⌊p·n⌋ least and the ⌊p·n⌋ greatest values. */
  trimmedMean(p: number | Operand): Expr<number | null>;
  /** The two-sided t-test of a mean against mu, or Welch's test of two samples. */
  ttest(options?: { mu?: number; alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null } | null>;
  /** The two-sided t-test of a mean against mu, or Welch's test of two samples. */
  ttest(y: number | string | Operand, options?: { alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null; n2: number | null } | null>;
  /** The two-sided t-test of a mean against mu, or Welch's test of two samples. */
  ttest(options?: { by?: string | Operand; alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null; n2: number | null } | null>;
  /** Upper case, by the full Unicode mappings. */
  ucase(): Expr<string | null>;
  /** The probability of a value up to x in the uniform distribution from a to b. */
  uniformCdf(a: number | Operand, b: number | Operand): Expr<number | null>;
  /** The density at x in the uniform distribution from a to b. */
  uniformPdf(a: number | Operand, b: number | Operand): Expr<number | null>;
  /** The quantile at the probability p in the uniform distribution from a to b. */
  uniformPpf(a: number | Operand, b: number | Operand): Expr<number | null>;
  /** A random value from the uniform distribution from a to b. SET seed makes it repeat. */
  uniformRand(b: number | Operand): Expr<number | null>;
  /** The probability of a value above x in the uniform distribution from a to b. */
  uniformSf(a: number | Operand, b: number | Operand): Expr<number | null>;
  /** A row for each element of a list, or a column for each field of a struct. */
  unnest<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** Upper case, by the full Unicode mappings. */
  upper(): Expr<string | null>;
  /** The population variance, which divides by n. */
  varPop(): Expr<number | null>;
  /** The sample variance, which divides by n − 1. */
  varSamp(): Expr<number | null>;
  /** The sample variance, which divides by n − 1. */
  variance(): Expr<number | null>;
  /** The mean once the ⌊p·n⌋ values at each end are replaced by the nearest that remains. */
  winsorizedMean(p: number | Operand): Expr<number | null>;
  /** The bits that are set in just one of two integers. */
  xor(b: number | Operand): Expr<number | null>;
  /** The distance from the partition's mean in standard deviations, whose divisor is n − ddof. */
  zscore(options?: { ddof?: number }): Expr<number | null>;
}
