// Generated from the function registry by `node scripts/frame-functions.mjs`.
import type { Features, Lambda, NumberList } from './calls.js';
import type { Expr } from './expression.js';
import type { Input, Operand } from './operand.js';
import type { ElementOf, IfKind } from './value-types.js';

// biome-ignore format: generated
export interface FunctionMethods {
  /** A number without its sign. */
  abs(): Expr<number | null>;
  /** The inverse cosine, in radians. */
  acos(): Expr<number | null>;
  /** The inverse hyperbolic cosine. */
  acosh(): Expr<number | null>;
  /** The years, months, days and time from start to end, or to the start of today. */
  age(start: Date | string | Operand): Expr<string | null>;
  /** The years, months, days and time from start to end, or to the start of today. */
  age(): Expr<string | null>;
  /** Applies a built-in aggregate to the elements of a list, with any further constant arguments. */
  aggregate(name: string | Operand, ...others: (Input)[]): Expr<unknown>;
  /** The first value that is not NULL. */
  anyValue<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** Applies a lambda to each element. Its second parameter, if it has one, is the element's position. */
  apply(lambda: Lambda): Expr<unknown>;
  /** The number of distinct values. The answer is exact. */
  approxCountDistinct(): Expr<number>;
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
  /** Applies a built-in aggregate to the elements of a list, with any further constant arguments. */
  arrayAggr(name: string | Operand, ...others: (Input)[]): Expr<unknown>;
  /** Applies a built-in aggregate to the elements of a list, with any further constant arguments. */
  arrayAggregate(name: string | Operand, ...others: (Input)[]): Expr<unknown>;
  /** A list with one more element at its end. */
  arrayAppend<T = unknown>(this: Operand<T>, element: Input): Expr<(ElementOf<T> | null)[] | null>;
  /** Applies a lambda to each element. Its second parameter, if it has one, is the element's position. */
  arrayApply(lambda: Lambda): Expr<unknown>;
  /** Joins lists, leaving out those that are NULL. */
  arrayCat<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(ElementOf<T> | null)[] | null>;
  /** Joins lists, leaving out those that are NULL. */
  arrayConcat<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(ElementOf<T> | null)[] | null>;
  /** Whether a list has an element. */
  arrayContains(element: Input): Expr<boolean | null>;
  /** A list without repeats or NULLs, in the order of first appearance. */
  arrayDistinct<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`. */
  arrayExtract<T = unknown>(this: Operand<T>, position: number | Operand): Expr<IfKind<T, string, string, IfKind<T, readonly unknown[], ElementOf<T>, unknown>> | null>;
  /** An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`. */
  arrayExtract(name: string | Operand): Expr<unknown>;
  /** The elements for which a lambda is true. */
  arrayFilter<T = unknown>(this: Operand<T>, lambda: Lambda): Expr<(ElementOf<T> | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  arrayGradeUp(): Expr<(number | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  arrayGradeUp(direction: string | Operand): Expr<(number | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  arrayGradeUp(direction: string | Operand, nulls: string | Operand): Expr<(number | null)[] | null>;
  /** Whether a list has an element. */
  arrayHas(element: Input): Expr<boolean | null>;
  /** Whether a has every element of b other than NULL. Also written `a @> b`. */
  arrayHasAll(b: Input): Expr<boolean | null>;
  /** Whether two lists share an element other than NULL. Also written `a && b`. */
  arrayHasAny(b: Input): Expr<boolean | null>;
  /** Where a list first has an element, counted from 1, or NULL if nowhere. */
  arrayIndexof(element: Input): Expr<number | null>;
  /** The distinct elements that are in both lists, in the order of the first. */
  arrayIntersect<T = unknown>(this: Operand<T>, b: Input): Expr<(ElementOf<T> | null)[] | null>;
  /** The number of elements in a list. The dimension can only be 1. */
  arrayLength(): Expr<number | null>;
  /** The number of elements in a list. The dimension can only be 1. */
  arrayLength(dimension: number | Operand): Expr<number | null>;
  /** A list without its last element. */
  arrayPopBack<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** A list without its first element. */
  arrayPopFront<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Where a list first has an element, counted from 1, or NULL if nowhere. */
  arrayPosition(element: Input): Expr<number | null>;
  /** A list with one more element at its start. */
  arrayPrepend(list: Input): Expr<(number | null)[] | null>;
  /** A list with one more element at its end. */
  arrayPushBack<T = unknown>(this: Operand<T>, element: Input): Expr<(ElementOf<T> | null)[] | null>;
  /** Folds a list into one value, from the left, with a lambda of the value so far and the next element. */
  arrayReduce<T = unknown>(this: Operand<T>, lambda: Lambda): Expr<ElementOf<T> | null>;
  /** Folds a list into one value, from the left, with a lambda of the value so far and the next element. */
  arrayReduce(lambda: Lambda, initial: Input): Expr<number | null>;
  /** A list cut, or padded with NULLs, to a size. */
  arrayResize<T = unknown>(this: Operand<T>, size: number | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** A list backwards. */
  arrayReverse<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list from its largest element down. */
  arrayReverseSort<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list from its largest element down. */
  arrayReverseSort<T = unknown>(this: Operand<T>, nulls: string | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** The elements at some positions. */
  arraySelect<T = unknown>(this: Operand<T>, positions: NumberList | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** The elements or characters between two positions, both included. Also written `list[first:last]`. */
  arraySlice<T = unknown>(this: Operand<T>, first: number | Operand, last: number | Operand): Expr<IfKind<T, string, string, (ElementOf<T> | null)[]> | null>;
  /** The elements or characters between two positions, both included. Also written `list[first:last]`. */
  arraySlice<T = unknown>(this: Operand<T>, first: number | Operand, last: number | Operand, step: number | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`. */
  arraySort<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`. */
  arraySort<T = unknown>(this: Operand<T>, direction: string | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`. */
  arraySort<T = unknown>(this: Operand<T>, direction: string | Operand, nulls: string | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Joins the elements as text with a separator between them, leaving out NULLs. */
  arrayToString(separator: string | Operand): Expr<string | null>;
  /** Applies a lambda to each element. Its second parameter, if it has one, is the element's position. */
  arrayTransform(lambda: Lambda): Expr<unknown>;
  /** The number of distinct elements other than NULL. */
  arrayUnique(): Expr<number | null>;
  /** A list of its arguments. Also written `[a, b]`. */
  arrayValue<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(T | null)[] | null>;
  /** The elements at whose positions a mask is true. */
  arrayWhere<T = unknown>(this: Operand<T>, mask: readonly (boolean | Operand | null)[] | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Pairs the elements of lists by position. Shorter lists are padded with NULLs. */
  arrayZip(...others: (Input)[]): Expr<unknown>;
  /** The code point of the first character, or 0 for empty text. */
  ascii(): Expr<number | null>;
  /** The inverse sine, in radians. */
  asin(): Expr<number | null>;
  /** The inverse hyperbolic sine. */
  asinh(): Expr<number | null>;
  /** The inverse tangent, in radians. */
  atan(): Expr<number | null>;
  /** The angle of the point (x, y), in radians from −π to π. */
  atan2(x: number | Operand): Expr<number | null>;
  /** The inverse hyperbolic tangent. */
  atanh(): Expr<number | null>;
  /** The arithmetic mean of the values. For booleans it is the share that are true. */
  avg<T = unknown>(this: Operand<T>): Expr<IfKind<T, Date, Date, IfKind<T, string, string, number>> | null>;
  /** The bytes of a text or a blob in Base64. */
  base64(): Expr<string | null>;
  /** x or, where it is NULL, the next value after it in the partition. */
  bfill<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** An integer, or the bytes of a text or a blob, in binary. */
  bin(): Expr<string | null>;
  /** The bits that are set in every value. */
  bitAnd(): Expr<number | null>;
  /** The number of bits that are set in an integer. */
  bitCount(): Expr<number | null>;
  /** The number of bits in a text as UTF-8. */
  bitLength(): Expr<number | null>;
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
  /** The cube root. */
  cbrt(): Expr<number | null>;
  /** Rounds up to a whole number. */
  ceil(): Expr<number | null>;
  /** Rounds up to a whole number. */
  ceiling(): Expr<number | null>;
  /** The century. The 21st began in 2001. */
  century(): Expr<number | null>;
  /** The number of characters (code points) in a text, or of elements in a list. */
  charLength(): Expr<number | null>;
  /** The number of characters (code points) in a text, or of elements in a list. */
  characterLength(): Expr<number | null>;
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
  /** The character with a code point. */
  chr(): Expr<string | null>;
  /** Limits x to the range from lo to hi. */
  clip(lo: number | Operand, hi: number | Operand): Expr<number | null>;
  /** Limits x to the range from lo to hi. */
  clip(lo: Date | string | Operand, hi: Date | string | Operand): Expr<Date | null>;
  /** The first argument that is not NULL. */
  coalesce<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<T | null>;
  /** −1, 0 or 1, as a sorts before, with or after b in the order of a BCP 47 language tag. */
  collationCompare(b: string | Operand, language: string | Operand): Expr<number | null>;
  /** Joins values as text, or joins lists, leaving out NULLs. */
  concat<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<IfKind<T, readonly unknown[], (ElementOf<T> | null)[], string> | null>;
  /** Joins values as text with a separator between them, leaving out NULLs. */
  concatWs(value: Input, ...others: (Input)[]): Expr<string | null>;
  /** The confusion matrix of one label against the rest, with accuracy, precision, recall and F1. */
  confusion(yhat: Input, options?: { positive?: Input }): Expr<{ tp: number | null; fp: number | null; tn: number | null; fn: number | null; accuracy: number | null; precision: number | null; recall: number | null; f1: number | null } | null>;
  /** Whether a text has another inside it, or a list has an element. */
  contains(part: string | Operand): Expr<boolean | null>;
  /** Whether a text has another inside it, or a list has an element. */
  contains(part: Input): Expr<boolean | null>;
  /** Pearson's correlation coefficient. */
  corr(x: number | string | Operand): Expr<number | null>;
  /** The correlation of every pair of features, by the method 'pearson' or 'spearman'. */
  corrMatrix(options?: { method?: string }): Expr<((number | null)[] | null)[] | null>;
  /** The cosine of an angle in radians. */
  cos(): Expr<number | null>;
  /** The hyperbolic cosine. */
  cosh(): Expr<number | null>;
  /** The cosine of the angle between two vectors, or NULL if either is zero. */
  cosineSimilarity(b: NumberList | Operand): Expr<number | null>;
  /** The cotangent of an angle in radians. */
  cot(): Expr<number | null>;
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
  /** As `levenshtein`, but swapping two neighbours is one edit. */
  damerauLevenshtein(b: string | Operand): Expr<number | null>;
  /** Adds an interval to a date, time or timestamp, or days to a date. */
  dateAdd(amount: number | Operand): Expr<Date | null>;
  /** Adds an interval to a date, time or timestamp, or days to a date. */
  dateAdd<T = unknown>(this: Operand<T>, amount: string | Operand): Expr<IfKind<T, string, string, Date> | null>;
  /** How many boundaries of a unit lie between two dates or times. */
  dateDiff(start: Date | string | Operand, end: Date | string | Operand): Expr<number | null>;
  /** How many boundaries of a unit lie between two dates or times. */
  dateDiff(start: string | Operand, end: string | Operand): Expr<number | null>;
  /** A part of a date, time or interval, named as its function is. A list of names gives a struct. Also written `extract(part FROM value)`. */
  datePart<T = unknown>(this: Operand<T>, value: Date | string | Operand): Expr<IfKind<T, readonly unknown[], unknown, number> | null>;
  /** A part of a date, time or interval, named as its function is. A list of names gives a struct. Also written `extract(part FROM value)`. */
  datePart<T = unknown>(this: Operand<T>, value: string | Operand): Expr<IfKind<T, readonly unknown[], unknown, number> | null>;
  /** How many whole units fit between two dates or times. */
  dateSub(start: Date | string | Operand, end: Date | string | Operand): Expr<number | null>;
  /** How many whole units fit between two dates or times. */
  dateSub(start: string | Operand, end: string | Operand): Expr<number | null>;
  /** Rounds down to the start of a year, quarter, month, week, day, hour or other unit. */
  dateTrunc(value: Date | string | Operand): Expr<Date | null>;
  /** Rounds down to the start of a year, quarter, month, week, day, hour or other unit. */
  dateTrunc(value: string | Operand): Expr<string | null>;
  /** How many boundaries of a unit lie between two dates or times. */
  datediff(start: Date | string | Operand, end: Date | string | Operand): Expr<number | null>;
  /** How many boundaries of a unit lie between two dates or times. */
  datediff(start: string | Operand, end: string | Operand): Expr<number | null>;
  /** A part of a date, time or interval, named as its function is. A list of names gives a struct. Also written `extract(part FROM value)`. */
  datepart<T = unknown>(this: Operand<T>, value: Date | string | Operand): Expr<IfKind<T, readonly unknown[], unknown, number> | null>;
  /** A part of a date, time or interval, named as its function is. A list of names gives a struct. Also written `extract(part FROM value)`. */
  datepart<T = unknown>(this: Operand<T>, value: string | Operand): Expr<IfKind<T, readonly unknown[], unknown, number> | null>;
  /** How many whole units fit between two dates or times. */
  datesub(start: Date | string | Operand, end: Date | string | Operand): Expr<number | null>;
  /** How many whole units fit between two dates or times. */
  datesub(start: string | Operand, end: string | Operand): Expr<number | null>;
  /** Rounds down to the start of a year, quarter, month, week, day, hour or other unit. */
  datetrunc(value: Date | string | Operand): Expr<Date | null>;
  /** Rounds down to the start of a year, quarter, month, week, day, hour or other unit. */
  datetrunc(value: string | Operand): Expr<string | null>;
  /** The day of the month. */
  day(): Expr<number | null>;
  /** The English name of the day of the week. */
  dayname(): Expr<string | null>;
  /** The day of the month. */
  dayofmonth(): Expr<number | null>;
  /** The day of the week, from 0 for Sunday to 6. */
  dayofweek(): Expr<number | null>;
  /** The day of the year, from 1. */
  dayofyear(): Expr<number | null>;
  /** The number of days in the month. */
  daysInMonth(): Expr<number | null>;
  /** The year without its last digit. */
  decade(): Expr<number | null>;
  /** The text of some UTF-8 bytes. */
  decode(): Expr<string | null>;
  /** Radians as degrees. */
  degrees(): Expr<number | null>;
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
  /** The fewest insertions, deletions and substitutions that turn one text into another. */
  editdist3(b: string | Operand): Expr<number | null>;
  /** The UTF-8 bytes of a text. */
  encode(): Expr<Uint8Array | null>;
  /** Whether a text ends with another. */
  endsWith(suffix: string | Operand): Expr<boolean | null>;
  /** The Shannon entropy of the values' frequencies, in bits. */
  entropy(): Expr<number>;
  /** The position of a value among its ENUM's labels, from 0. */
  enumCode(): Expr<number | null>;
  /** The first label of a value's ENUM. */
  enumFirst(): Expr<string | null>;
  /** The last label of a value's ENUM. */
  enumLast(): Expr<string | null>;
  /** The labels of a value's ENUM, in order. */
  enumRange(): Expr<(string | null)[] | null>;
  /** The seconds since 1970, or in an interval. */
  epoch(): Expr<number | null>;
  /** The milliseconds since 1970 of a timestamp, or the timestamp for a number of them. */
  epochMs<T = unknown>(this: Operand<T>): Expr<IfKind<T, number, Date, number> | null>;
  /** The nanoseconds since 1970, or in an interval. */
  epochNs(): Expr<number | null>;
  /** The microseconds since 1970, or in an interval. */
  epochUs(): Expr<number | null>;
  /** 1 from the year 1 on, and 0 before it. */
  era(): Expr<number | null>;
  /** Fails the query with a message, if any row reaches it. */
  error(): Expr<null>;
  /** Rounds away from zero to an even number. */
  even(): Expr<number | null>;
  /** Whether every value is true. */
  every(): Expr<boolean | null>;
  /** e to the power of x. */
  exp(): Expr<number | null>;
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
  /** The product of the integers from 1 to n, exactly, for n up to 33. */
  factorial(): Expr<number | null>;
  /** The arithmetic mean of the values. For booleans it is the share that are true. */
  favg<T = unknown>(this: Operand<T>): Expr<IfKind<T, Date, Date, IfKind<T, string, string, number>> | null>;
  /** x or, where it is NULL, the latest value before it in the partition. */
  ffill<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** Fills NULLs linearly in the ORDER BY key. Unlike interpolate, it also extrapolates at the ends. */
  fill(): Expr<number | null>;
  /** The elements for which a lambda is true. */
  filter<T = unknown>(this: Operand<T>, lambda: Lambda): Expr<(ElementOf<T> | null)[] | null>;
  /** The value in the first row, even if it is NULL. */
  first<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x of the first row of the frame. */
  firstValue<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** Joins the lists in a list. */
  flatten<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** Rounds down to a whole number. */
  floor(): Expr<number | null>;
  /** Writes values into a template, as Python's `str.format` does. */
  format(...others: (Input)[]): Expr<string | null>;
  /** The bytes that are written in Base64. */
  fromBase64(): Expr<Uint8Array | null>;
  /** The bytes that are written in hexadecimal. */
  fromHex(): Expr<Uint8Array | null>;
  /** The sum of the values. It is exact for integers and decimals, and compensated for doubles. */
  fsum<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** The gamma function: (x − 1)! for a whole number. */
  gamma(): Expr<number | null>;
  /** The greatest common divisor. */
  gcd(b: number | Operand): Expr<number | null>;
  /** A list of integers or timestamps from start (0 by default) up to and including stop. */
  generateSeries(): Expr<(number | null)[] | null>;
  /** A list of integers or timestamps from start (0 by default) up to and including stop. */
  generateSeries(stop: number | Operand): Expr<(number | null)[] | null>;
  /** A list of integers or timestamps from start (0 by default) up to and including stop. */
  generateSeries(stop: number | Operand, step: number | Operand): Expr<(number | null)[] | null>;
  /** A list of integers or timestamps from start (0 by default) up to and including stop. */
  generateSeries(stop: Date | string | Operand, step: string | Operand): Expr<(Date | null)[] | null>;
  /** The geometric mean. It is NaN if a value is negative. */
  geomean(): Expr<number | null>;
  /** The geometric mean. It is NaN if a value is negative. */
  geometricMean(): Expr<number | null>;
  /** The Gini index: 0 when all values are equal, and 1 when one has the whole sum. */
  gini(): Expr<number | null>;
  /** Whether the whole text fits a pattern in which `*` is any text, `?` any one character, `[a-c]` one of these and `[!a-c]` none of them. */
  glob(pattern: string | Operand): Expr<boolean | null>;
  /** The positions of the elements, in the order that sorts them. */
  gradeUp(): Expr<(number | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  gradeUp(direction: string | Operand): Expr<(number | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  gradeUp(direction: string | Operand, nulls: string | Operand): Expr<(number | null)[] | null>;
  /** The largest of its arguments, leaving out NULLs. */
  greatest<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<T | null>;
  /** The greatest common divisor. */
  greatestCommonDivisor(b: number | Operand): Expr<number | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  groupConcat(): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  groupConcat(separator: string | Operand): Expr<string | null>;
  /** The number of positions at which two texts of one length differ. */
  hamming(b: string | Operand): Expr<number | null>;
  /** The harmonic mean. It is NaN if a value is negative. */
  harmonicMean(): Expr<number | null>;
  /** A whole number from 0 to 2⁶⁴ − 1 that is the same for equal values of one type. It is not a secure digest. */
  hash(...others: (Input)[]): Expr<number | null>;
  /** An integer, or the bytes of a text or a blob, in hexadecimal. */
  hex(): Expr<string | null>;
  /** A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'. */
  hist(bins: number | Operand, options?: { log?: boolean }): Expr<({ lo: number | null; hi: number | null; count: number | null } | null)[] | null>;
  /** A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'. */
  hist(bins: string | Operand, options?: { log?: boolean }): Expr<({ lo: number | null; hi: number | null; count: number | null } | null)[] | null>;
  /** A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'. */
  hist(bins: NumberList | Operand, options?: { log?: boolean }): Expr<({ lo: number | null; hi: number | null; count: number | null } | null)[] | null>;
  /** Each distinct value as `key`, in order, with its count as `value`. `hist` counts in bins. */
  histogram(): Expr<unknown>;
  /** The hour, from 0 to 23. */
  hour(): Expr<number | null>;
  /** The second argument where the condition holds, else the third. */
  if(whenTrue: Input, otherwise: Input): Expr<unknown>;
  /** x, or the other value where x is NULL. */
  ifnull<T = unknown>(this: Operand<T>, other: Input): Expr<T | null>;
  /** LIKE, ignoring case. */
  ilikeEscape(pattern: string | Operand): Expr<boolean | null>;
  /** LIKE, ignoring case. */
  ilikeEscape(pattern: string | Operand, escape: string | Operand): Expr<boolean | null>;
  /** Where a text first has another inside it, counted from 1, or 0 if nowhere. */
  instr(part: string | Operand): Expr<number | null>;
  /** Fills NULLs between two values: linearly in a single numeric or temporal key, or else in row position. */
  interpolate(): Expr<number | null>;
  /** The inverse of a square matrix. A singular one is an error. */
  inverse(): Expr<((number | null)[] | null)[] | null>;
  /** The interquartile range: the third quartile minus the first. */
  iqr(): Expr<number | null>;
  /** Whether x is more than k interquartile ranges outside the partition's quartiles. */
  isOutlier(options?: { k?: number }): Expr<boolean | null>;
  /** Whether a number, date or timestamp is neither infinite nor NaN. */
  isfinite(): Expr<boolean | null>;
  /** Whether a number, date or timestamp is infinite. */
  isinf(): Expr<boolean | null>;
  /** Whether a number is NaN. */
  isnan(): Expr<boolean | null>;
  /** The day of the week, from 1 for Monday to 7. */
  isodow(): Expr<number | null>;
  /** The year that the ISO week belongs to. */
  isoyear(): Expr<number | null>;
  /** The share of their distinct characters that two texts have in common. */
  jaccard(b: string | Operand): Expr<number | null>;
  /** The Jaro similarity, from 0 to 1. */
  jaroSimilarity(b: string | Operand): Expr<number | null>;
  /** The Jaro similarity, raised for texts that begin alike. */
  jaroWinklerSimilarity(b: string | Operand): Expr<number | null>;
  /** The number of elements of a JSON array, and 0 for any other value. */
  jsonArrayLength(): Expr<number | null>;
  /** The number of elements of a JSON array, and 0 for any other value. */
  jsonArrayLength(path: string | Operand): Expr<number | null>;
  /** The same part as JSON text, in which a string keeps its quotes. */
  jsonExtract(path: string | Operand): Expr<string | null>;
  /** The same part as JSON text, in which a string keeps its quotes. */
  jsonExtract(path: number | Operand): Expr<string | null>;
  /** The part of a JSON text at a key, a position from 0 or a path, as plain text. Also written `json ->> path`. */
  jsonExtractString(path: string | Operand): Expr<string | null>;
  /** The part of a JSON text at a key, a position from 0 or a path, as plain text. Also written `json ->> path`. */
  jsonExtractString(path: number | Operand): Expr<string | null>;
  /** The keys of a JSON object, and none for any other value. */
  jsonKeys(): Expr<(string | null)[] | null>;
  /** The keys of a JSON object, and none for any other value. */
  jsonKeys(path: string | Operand): Expr<(string | null)[] | null>;
  /** Whether a text is JSON. */
  jsonValid(): Expr<boolean | null>;
  /** The Julian day number, with the time since midnight as a fraction. */
  julian(): Expr<number | null>;
  /** The sum of the values. It is exact for integers and decimals, and compensated for doubles. */
  kahanSum<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** Finds k cluster centres by k-means, keeping the best of many restarts. */
  kmeans(k: number | string | Operand, options?: { restarts?: number; seed?: number; maxIter?: number; init?: readonly (readonly (number)[])[] }): Expr<{ centers: ((number | null)[] | null)[] | null; sizes: (number | null)[] | null; wcss: number | null; restarts: number | null; converged: boolean | null; n: number | null } | null>;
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
  /** The last day of the month. */
  lastDay(): Expr<Date | null>;
  /** The x of the last row of the frame. The default frame ends at the last row that ties with this one. */
  lastValue<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** Lower case, by the full Unicode mappings. */
  lcase(): Expr<string | null>;
  /** The least common multiple. */
  lcm(b: number | Operand): Expr<number | null>;
  /** The x of a later row of the partition, one on by default. If there is none, the default or NULL. */
  lead<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The x of a later row of the partition, one on by default. If there is none, the default or NULL. */
  lead<T = unknown>(this: Operand<T>, offset: number | Operand): Expr<T | null>;
  /** The x of a later row of the partition, one on by default. If there is none, the default or NULL. */
  lead<T = unknown>(this: Operand<T>, offset: number | Operand, defaultValue: Input): Expr<T | null>;
  /** The smallest of its arguments, leaving out NULLs. */
  least<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<T | null>;
  /** The least common multiple. */
  leastCommonMultiple(b: number | Operand): Expr<number | null>;
  /** The first characters. A negative count drops that many from the end. */
  left(count: number | Operand): Expr<string | null>;
  /** The number of characters (code points) in a text, or of elements in a list. */
  len(): Expr<number | null>;
  /** The number of characters (code points) in a text, or of elements in a list. */
  length(): Expr<number | null>;
  /** The fewest insertions, deletions and substitutions that turn one text into another. */
  levenshtein(b: string | Operand): Expr<number | null>;
  /** The logarithm of the magnitude of the gamma function. */
  lgamma(): Expr<number | null>;
  /** Whether the whole text fits a pattern in which `%` is any text and `_` is any one character. */
  likeEscape(pattern: string | Operand): Expr<boolean | null>;
  /** Whether the whole text fits a pattern in which `%` is any text and `_` is any one character. */
  likeEscape(pattern: string | Operand, escape: string | Operand): Expr<boolean | null>;
  /** A list of the values in input order, with their NULLs. */
  list<T = unknown>(this: Operand<T>): Expr<(T | null)[] | null>;
  /** Applies a built-in aggregate to the elements of a list, with any further constant arguments. */
  listAggr(name: string | Operand, ...others: (Input)[]): Expr<unknown>;
  /** Applies a built-in aggregate to the elements of a list, with any further constant arguments. */
  listAggregate(name: string | Operand, ...others: (Input)[]): Expr<unknown>;
  /** The first element, leaving out NULLs. */
  listAnyValue<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** A list with one more element at its end. */
  listAppend<T = unknown>(this: Operand<T>, element: Input): Expr<(ElementOf<T> | null)[] | null>;
  /** Applies a lambda to each element. Its second parameter, if it has one, is the element's position. */
  listApply(lambda: Lambda): Expr<unknown>;
  /** The mean of the elements, leaving out NULLs. */
  listAvg<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** Whether every element is true, leaving out NULLs. */
  listBoolAnd(): Expr<unknown>;
  /** Whether any element is true, leaving out NULLs. */
  listBoolOr(): Expr<unknown>;
  /** Joins lists, leaving out those that are NULL. */
  listCat<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(ElementOf<T> | null)[] | null>;
  /** Joins lists, leaving out those that are NULL. */
  listConcat<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(ElementOf<T> | null)[] | null>;
  /** Whether a list has an element. */
  listContains(element: Input): Expr<boolean | null>;
  /** 1 minus the cosine similarity of two vectors. Also written `a <=> b`. */
  listCosineDistance(b: NumberList | Operand): Expr<number | null>;
  /** The cosine of the angle between two vectors, or NULL if either is zero. */
  listCosineSimilarity(b: NumberList | Operand): Expr<number | null>;
  /** The number of elements, leaving out NULLs. */
  listCount(): Expr<number | null>;
  /** The Euclidean distance between two points. Joins on it use a k-d tree. */
  listDistance(b: NumberList | Operand): Expr<number | null>;
  /** A list without repeats or NULLs, in the order of first appearance. */
  listDistinct<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** The dot product of two vectors. */
  listDotProduct(b: NumberList | Operand): Expr<number | null>;
  /** An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`. */
  listElement<T = unknown>(this: Operand<T>, position: number | Operand): Expr<IfKind<T, string, string, IfKind<T, readonly unknown[], ElementOf<T>, unknown>> | null>;
  /** An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`. */
  listElement(name: string | Operand): Expr<unknown>;
  /** An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`. */
  listExtract<T = unknown>(this: Operand<T>, position: number | Operand): Expr<IfKind<T, string, string, IfKind<T, readonly unknown[], ElementOf<T>, unknown>> | null>;
  /** An element, or NULL if there is none. The first is 1 and the last −1. Also written `list[position]`. */
  listExtract(name: string | Operand): Expr<unknown>;
  /** The elements for which a lambda is true. */
  listFilter<T = unknown>(this: Operand<T>, lambda: Lambda): Expr<(ElementOf<T> | null)[] | null>;
  /** The first element. */
  listFirst<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** The positions of the elements, in the order that sorts them. */
  listGradeUp(): Expr<(number | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  listGradeUp(direction: string | Operand): Expr<(number | null)[] | null>;
  /** The positions of the elements, in the order that sorts them. */
  listGradeUp(direction: string | Operand, nulls: string | Operand): Expr<(number | null)[] | null>;
  /** Whether a list has an element. */
  listHas(element: Input): Expr<boolean | null>;
  /** Whether a has every element of b other than NULL. Also written `a @> b`. */
  listHasAll(b: Input): Expr<boolean | null>;
  /** Whether two lists share an element other than NULL. Also written `a && b`. */
  listHasAny(b: Input): Expr<boolean | null>;
  /** Where a list first has an element, counted from 1, or NULL if nowhere. */
  listIndexof(element: Input): Expr<number | null>;
  /** The dot product of two vectors. */
  listInnerProduct(b: NumberList | Operand): Expr<number | null>;
  /** The distinct elements that are in both lists, in the order of the first. */
  listIntersect<T = unknown>(this: Operand<T>, b: Input): Expr<(ElementOf<T> | null)[] | null>;
  /** The last element. */
  listLast<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** The median absolute deviation of the elements, leaving out NULLs. */
  listMad(): Expr<unknown>;
  /** The largest element, leaving out NULLs. */
  listMax<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** The median of the elements, leaving out NULLs. */
  listMedian<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** The smallest element, leaving out NULLs. */
  listMin<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** The commonest element, leaving out NULLs. */
  listMode<T = unknown>(this: Operand<T>): Expr<ElementOf<T> | null>;
  /** A list of its arguments. Also written `[a, b]`. */
  listPack<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(T | null)[] | null>;
  /** Where a list first has an element, counted from 1, or NULL if nowhere. */
  listPosition(element: Input): Expr<number | null>;
  /** A list with one more element at its start. */
  listPrepend(list: Input): Expr<(number | null)[] | null>;
  /** The product of the elements, leaving out NULLs. */
  listProduct(): Expr<number | null>;
  /** Folds a list into one value, from the left, with a lambda of the value so far and the next element. */
  listReduce<T = unknown>(this: Operand<T>, lambda: Lambda): Expr<ElementOf<T> | null>;
  /** Folds a list into one value, from the left, with a lambda of the value so far and the next element. */
  listReduce(lambda: Lambda, initial: Input): Expr<number | null>;
  /** A list cut, or padded with NULLs, to a size. */
  listResize<T = unknown>(this: Operand<T>, size: number | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** A list backwards. */
  listReverse<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list from its largest element down. */
  listReverseSort<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list from its largest element down. */
  listReverseSort<T = unknown>(this: Operand<T>, nulls: string | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** The elements at some positions. */
  listSelect<T = unknown>(this: Operand<T>, positions: NumberList | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** The elements or characters between two positions, both included. Also written `list[first:last]`. */
  listSlice<T = unknown>(this: Operand<T>, first: number | Operand, last: number | Operand): Expr<IfKind<T, string, string, (ElementOf<T> | null)[]> | null>;
  /** The elements or characters between two positions, both included. Also written `list[first:last]`. */
  listSlice<T = unknown>(this: Operand<T>, first: number | Operand, last: number | Operand, step: number | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`. */
  listSort<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`. */
  listSort<T = unknown>(this: Operand<T>, direction: string | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Sorts a list, `'ASC'` or `'DESC'`, with `'NULLS FIRST'` or `'NULLS LAST'`. */
  listSort<T = unknown>(this: Operand<T>, direction: string | Operand, nulls: string | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** The population standard deviation of the elements, leaving out NULLs. */
  listStddevPop(): Expr<number | null>;
  /** The sample standard deviation of the elements, leaving out NULLs. */
  listStddevSamp(): Expr<number | null>;
  /** The elements joined by commas, leaving out NULLs. */
  listStringAgg(): Expr<string | null>;
  /** The sum of the elements, leaving out NULLs. */
  listSum(): Expr<number | null>;
  /** Applies a lambda to each element. Its second parameter, if it has one, is the element's position. */
  listTransform(lambda: Lambda): Expr<unknown>;
  /** The number of distinct elements other than NULL. */
  listUnique(): Expr<number | null>;
  /** A list of its arguments. Also written `[a, b]`. */
  listValue<T = unknown>(this: Operand<T>, ...others: (Input)[]): Expr<(T | null)[] | null>;
  /** The population variance of the elements, leaving out NULLs. */
  listVarPop(): Expr<number | null>;
  /** The sample variance of the elements, leaving out NULLs. */
  listVarSamp(): Expr<number | null>;
  /** The elements at whose positions a mask is true. */
  listWhere<T = unknown>(this: Operand<T>, mask: readonly (boolean | Operand | null)[] | Operand): Expr<(ElementOf<T> | null)[] | null>;
  /** Pairs the elements of lists by position. Shorter lists are padded with NULLs. */
  listZip(...others: (Input)[]): Expr<unknown>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  listagg(): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  listagg(separator: string | Operand): Expr<string | null>;
  /** The natural logarithm. */
  ln(): Expr<number | null>;
  /** The logarithm to a base, or to base 10. */
  log(): Expr<number | null>;
  /** The logarithm to a base, or to base 10. */
  log(x: number | Operand): Expr<number | null>;
  /** The logarithm to base 10. */
  log10(): Expr<number | null>;
  /** The logarithm to base 2. */
  log2(): Expr<number | null>;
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
  /** Pads a text on the left to a width, with spaces by default. A longer text is cut. */
  lpad(width: number | Operand, filler: string | Operand): Expr<string | null>;
  /** Pads a text on the left to a width, with spaces by default. A longer text is cut. */
  lpad(width: number | Operand): Expr<string | null>;
  /** Fits a linear model by least squares, with standard errors, p-values and measures of fit. */
  lstsq(features: Features, options?: { intercept?: boolean; weights?: string | Operand }): Expr<{ intercept: number | null; coef: (number | null)[] | null; intercept_stderr: number | null; stderr: (number | null)[] | null; pvalue: (number | null)[] | null; r2: number | null; adj_r2: number | null; ssr: number | null; rmse: number | null; aic: number | null; bic: number | null; cond: number | null; rank: number | null; n: number | null } | null>;
  /** Removes spaces, or any of the given characters, from the start. */
  ltrim(): Expr<string | null>;
  /** Removes spaces, or any of the given characters, from the start. */
  ltrim(characters: string | Operand): Expr<string | null>;
  /** The median absolute deviation from the median, unscaled. */
  mad<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, IfKind<T, Date, string, number>> | null>;
  /** The mean absolute error of predictions. */
  mae(yhat: number | string | Operand): Expr<number | null>;
  /** A date from its parts, or from a number of days since 1970. */
  makeDate(month: number | Operand, day: number | Operand): Expr<Date | null>;
  /** A date from its parts, or from a number of days since 1970. */
  makeDate(): Expr<Date | null>;
  /** A time from its parts. */
  makeTime(minute: number | Operand, seconds: number | Operand): Expr<string | null>;
  /** A timestamp from its parts, or from microseconds since 1970. */
  makeTimestamp(month: number | Operand, day: number | Operand, hour: number | Operand, minute: number | Operand, seconds: number | Operand): Expr<Date | null>;
  /** A timestamp from its parts, or from microseconds since 1970. */
  makeTimestamp(): Expr<Date | null>;
  /** The instant at which the clocks of a zone, by default the one that is set, show a date and time. */
  makeTimestamptz(month: number | Operand, day: number | Operand, hour: number | Operand, minute: number | Operand, seconds: number | Operand): Expr<Date | null>;
  /** The instant at which the clocks of a zone, by default the one that is set, show a date and time. */
  makeTimestamptz(month: number | Operand, day: number | Operand, hour: number | Operand, minute: number | Operand, seconds: number | Operand, zone: string | Operand): Expr<Date | null>;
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
  /** The MD5 digest of a text or a blob, in hexadecimal. */
  md5(): Expr<string | null>;
  /** The arithmetic mean of the values. For booleans it is the share that are true. */
  mean<T = unknown>(this: Operand<T>): Expr<IfKind<T, Date, Date, IfKind<T, string, string, number>> | null>;
  /** The mean absolute deviation from the mean. */
  meanAbsDev(): Expr<number | null>;
  /** The middle value. Between two numbers or times it is their midpoint, and otherwise the lower. */
  median<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** The microseconds since the minute began. */
  microsecond(): Expr<number | null>;
  /** The millennium. The third began in 2001. */
  millennium(): Expr<number | null>;
  /** The milliseconds since the minute began. */
  millisecond(): Expr<number | null>;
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
  /** The minute of the hour. */
  minute(): Expr<number | null>;
  /** The number of positions at which two texts of one length differ. */
  mismatches(b: string | Operand): Expr<number | null>;
  /** The most frequent value. On a tie, the first to appear. */
  mode<T = unknown>(this: Operand<T>): Expr<T | null>;
  /** All of the most frequent values, sorted. */
  modes<T = unknown>(this: Operand<T>): Expr<(T | null)[] | null>;
  /** The month, from 1 to 12. */
  month(): Expr<number | null>;
  /** The English name of the month. */
  monthname(): Expr<string | null>;
  /** Multiplies numbers, or an interval by a number. */
  multiply<T = unknown>(this: Operand<T>, b: number | Operand): Expr<IfKind<T, string, string, number> | null>;
  /** Multiplies numbers, or an interval by a number. */
  multiply(b: string | Operand): Expr<string | null>;
  /** The Unicode normal form NFC, in which accents are joined to their letters. */
  nfcNormalize(): Expr<string | null>;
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
  /** A Unicode normal form: NFC (the default), NFD, NFKC or NFKD. */
  normalize(): Expr<string | null>;
  /** A Unicode normal form: NFC (the default), NFD, NFKC or NFKD. */
  normalize(form: string | Operand): Expr<string | null>;
  /** The x of row n of the frame, from 1, or NULL if there is none. */
  nthValue<T = unknown>(this: Operand<T>, n: number | Operand): Expr<T | null>;
  /** The bucket that the row is in, from 1, when its partition is divided as evenly as possible. */
  ntile(): Expr<number | null>;
  /** x, or NULL where x equals the other value. */
  nullif<T = unknown>(this: Operand<T>, other: Input): Expr<T | null>;
  /** The number of bytes in a blob, or in a text as UTF-8. */
  octetLength(): Expr<number | null>;
  /** The code point of the first character, or −1 for empty text. */
  ord(): Expr<number | null>;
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
  /** Where a text first has another inside it, counted from 1, or 0 if nowhere. */
  position(part: string | Operand): Expr<number | null>;
  /** Raises a number to a power. */
  power(exponent: number | Operand): Expr<number | null>;
  /** Applies a model: the fitted value for lstsq, the cluster from 1 for kmeans, or the scores for pca. */
  predict<T = unknown>(this: Operand<T>, features?: Features): Expr<IfKind<T, { components: unknown }, (number | null)[], number> | null>;
  /** Whether a text begins with another. */
  prefix(prefix: string | Operand): Expr<boolean | null>;
  /** Writes values into a template, as C's printf does. The flag `,` separates thousands. */
  printf(...others: (Input)[]): Expr<string | null>;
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
  /** The quarter of the year, from 1 to 4. */
  quarter(): Expr<number | null>;
  /** The share of the variance of y that predictions explain. It is negative if the mean does better. */
  r2Score(yhat: number | string | Operand): Expr<number | null>;
  /** Degrees as radians. */
  radians(): Expr<number | null>;
  /** The uniform random number in [0, 1) at a whole position in the sequence of a seed. It never varies. */
  randomAt(seed: number | Operand): Expr<number | null>;
  /** A list of integers or timestamps from start (0 by default) up to, but without, stop. */
  range(): Expr<(number | null)[] | null>;
  /** A list of integers or timestamps from start (0 by default) up to, but without, stop. */
  range(stop: number | Operand): Expr<(number | null)[] | null>;
  /** A list of integers or timestamps from start (0 by default) up to, but without, stop. */
  range(stop: number | Operand, step: number | Operand): Expr<(number | null)[] | null>;
  /** A list of integers or timestamps from start (0 by default) up to, but without, stop. */
  range(stop: Date | string | Operand, step: string | Operand): Expr<(Date | null)[] | null>;
  /** Folds a list into one value, from the left, with a lambda of the value so far and the next element. */
  reduce<T = unknown>(this: Operand<T>, lambda: Lambda): Expr<ElementOf<T> | null>;
  /** Folds a list into one value, from the left, with a lambda of the value so far and the next element. */
  reduce(lambda: Lambda, initial: Input): Expr<number | null>;
  /** The number of matches that do not overlap. */
  regexpCount(pattern: string | RegExp | Operand): Expr<number | null>;
  /** The number of matches that do not overlap. */
  regexpCount(pattern: string | RegExp | Operand, options: string | Operand): Expr<number | null>;
  /** A regular expression that matches exactly this text. */
  regexpEscape(): Expr<string | null>;
  /** The first match, or a group of it, or empty text. A list of names gives a struct of the groups. */
  regexpExtract(pattern: string | RegExp | Operand): Expr<string | null>;
  /** The first match, or a group of it, or empty text. A list of names gives a struct of the groups. */
  regexpExtract(pattern: string | RegExp | Operand, group: number | Operand): Expr<string | null>;
  /** The first match, or a group of it, or empty text. A list of names gives a struct of the groups. */
  regexpExtract(pattern: string | RegExp | Operand, group: number | Operand, options: string | Operand): Expr<string | null>;
  /** The first match, or a group of it, or empty text. A list of names gives a struct of the groups. */
  regexpExtract(pattern: string | RegExp | Operand, names: readonly (string | Operand | null)[] | Operand): Expr<unknown>;
  /** The first match, or a group of it, or empty text. A list of names gives a struct of the groups. */
  regexpExtract(pattern: string | RegExp | Operand, names: readonly (string | Operand | null)[] | Operand, options: string | Operand): Expr<unknown>;
  /** Every match, or a group of each. A list of names gives a struct of the groups for each. */
  regexpExtractAll(pattern: string | RegExp | Operand): Expr<(string | null)[] | null>;
  /** Every match, or a group of each. A list of names gives a struct of the groups for each. */
  regexpExtractAll(pattern: string | RegExp | Operand, group: number | Operand): Expr<(string | null)[] | null>;
  /** Every match, or a group of each. A list of names gives a struct of the groups for each. */
  regexpExtractAll(pattern: string | RegExp | Operand, group: number | Operand, options: string | Operand): Expr<(string | null)[] | null>;
  /** Every match, or a group of each. A list of names gives a struct of the groups for each. */
  regexpExtractAll(pattern: string | RegExp | Operand, names: readonly (string | Operand | null)[] | Operand): Expr<unknown>;
  /** Every match, or a group of each. A list of names gives a struct of the groups for each. */
  regexpExtractAll(pattern: string | RegExp | Operand, names: readonly (string | Operand | null)[] | Operand, options: string | Operand): Expr<unknown>;
  /** Whether a regular expression matches the whole text. Also written `text SIMILAR TO pattern`. */
  regexpFullMatch(pattern: string | RegExp | Operand): Expr<boolean | null>;
  /** Whether a regular expression matches the whole text. Also written `text SIMILAR TO pattern`. */
  regexpFullMatch(pattern: string | RegExp | Operand, options: string | Operand): Expr<boolean | null>;
  /** Whether a regular expression matches somewhere in a text. */
  regexpMatches(pattern: string | RegExp | Operand): Expr<boolean | null>;
  /** Whether a regular expression matches somewhere in a text. */
  regexpMatches(pattern: string | RegExp | Operand, options: string | Operand): Expr<boolean | null>;
  /** Replaces the first match, or with the option `'g'` every match. `\1` in the replacement is the first group. */
  regexpReplace(pattern: string | RegExp | Operand, replacement: string | Operand): Expr<string | null>;
  /** Replaces the first match, or with the option `'g'` every match. `\1` in the replacement is the first group. */
  regexpReplace(pattern: string | RegExp | Operand, replacement: string | Operand, options: string | Operand): Expr<string | null>;
  /** Cuts a text at each match. */
  regexpSplitToArray(pattern: string | RegExp | Operand): Expr<(string | null)[] | null>;
  /** Cuts a text at each match. */
  regexpSplitToArray(pattern: string | RegExp | Operand, options: string | Operand): Expr<(string | null)[] | null>;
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
  /** A text several times over. */
  repeat(times: number | Operand): Expr<string | null>;
  /** Replaces every occurrence of one text with another. */
  replace(target: string | Operand, replacement: string | Operand): Expr<string | null>;
  /** A text backwards. Accents stay with their letters. */
  reverse(): Expr<string | null>;
  /** The last characters. A negative count drops that many from the start. */
  right(count: number | Operand): Expr<string | null>;
  /** The root mean squared error of predictions. */
  rmse(yhat: number | string | Operand): Expr<number | null>;
  /** The distance from the partition's median in interquartile ranges. */
  robustScale(): Expr<number | null>;
  /** Rounds to a number of places, 0 by default and negative for tens. A half goes away from zero. */
  round(): Expr<number | null>;
  /** Rounds to a number of places, 0 by default and negative for tens. A half goes away from zero. */
  round(places: number | Operand): Expr<number | null>;
  /** Rounds to a number of places. A half goes to the even neighbour. */
  roundEven(): Expr<number | null>;
  /** Rounds to a number of places. A half goes to the even neighbour. */
  roundEven(places: number | Operand): Expr<number | null>;
  /** Rounds to a number of places. A half goes to the even neighbour. */
  roundbankers(): Expr<number | null>;
  /** Rounds to a number of places. A half goes to the even neighbour. */
  roundbankers(places: number | Operand): Expr<number | null>;
  /** A struct whose fields have no names. Also written `(a, b)`. */
  row(...others: (Input)[]): Expr<unknown>;
  /** Pads a text on the right to a width, with spaces by default. A longer text is cut. */
  rpad(width: number | Operand, filler: string | Operand): Expr<string | null>;
  /** Pads a text on the right to a width, with spaces by default. A longer text is cut. */
  rpad(width: number | Operand): Expr<string | null>;
  /** Removes spaces, or any of the given characters, from the end. */
  rtrim(): Expr<string | null>;
  /** Removes spaces, or any of the given characters, from the end. */
  rtrim(characters: string | Operand): Expr<string | null>;
  /** The whole seconds of the minute. */
  second(): Expr<number | null>;
  /** The standard error of the mean, as stddev_pop(x) / √n. */
  sem(): Expr<number | null>;
  /** The SHA-1 digest of a text or a blob, in hexadecimal. */
  sha1(): Expr<string | null>;
  /** The SHA-256 digest of a text or a blob, in hexadecimal. */
  sha256(): Expr<string | null>;
  /** −1 for a negative number, 1 for a positive one, and otherwise 0. */
  sign(): Expr<number | null>;
  /** The sine of an angle in radians. */
  sin(): Expr<number | null>;
  /** The hyperbolic sine. */
  sinh(): Expr<number | null>;
  /** The sample skewness, corrected for bias. */
  skewness(): Expr<number | null>;
  /** The third standardised moment, with no correction for bias. */
  skewnessPop(): Expr<number | null>;
  /** Spearman's rank correlation, with average ranks for ties. */
  spearman(y: number | string | Operand): Expr<number | null>;
  /** Cuts a text at a separator. An empty separator gives its characters. */
  split(separator: string | Operand): Expr<(string | null)[] | null>;
  /** One piece of a text cut at a separator, or empty text if there is none. The last piece is −1. */
  splitPart(separator: string | Operand, position: number | Operand): Expr<string | null>;
  /** The square root. */
  sqrt(): Expr<number | null>;
  /** Whether a text begins with another. */
  startsWith(prefix: string | Operand): Expr<boolean | null>;
  /** The sample standard deviation, which divides by n − 1. */
  stddev(): Expr<number | null>;
  /** The population standard deviation, which divides by n. */
  stddevPop(): Expr<number | null>;
  /** The sample standard deviation, which divides by n − 1. */
  stddevSamp(): Expr<number | null>;
  /** Cuts a text at a separator. An empty separator gives its characters. */
  strSplit(separator: string | Operand): Expr<(string | null)[] | null>;
  /** Cuts a text at each match. */
  strSplitRegex(pattern: string | RegExp | Operand): Expr<(string | null)[] | null>;
  /** Cuts a text at each match. */
  strSplitRegex(pattern: string | RegExp | Operand, options: string | Operand): Expr<(string | null)[] | null>;
  /** Writes a date, a timestamp or text in ISO form by a format of % codes. The arguments may come in either order. */
  strftime(format: string | Operand): Expr<string | null>;
  /** Writes a date, a timestamp or text in ISO form by a format of % codes. The arguments may come in either order. */
  strftime(value: Date | string | Operand): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  stringAgg(): Expr<string | null>;
  /** The values as text in input order, with a separator between them: a comma by default. */
  stringAgg(separator: string | Operand): Expr<string | null>;
  /** Cuts a text at a separator. An empty separator gives its characters. */
  stringSplit(separator: string | Operand): Expr<(string | null)[] | null>;
  /** Cuts a text at each match. */
  stringSplitRegex(pattern: string | RegExp | Operand): Expr<(string | null)[] | null>;
  /** Cuts a text at each match. */
  stringSplitRegex(pattern: string | RegExp | Operand, options: string | Operand): Expr<(string | null)[] | null>;
  /** Cuts a text at a separator. An empty separator gives its characters. */
  stringToArray(separator: string | Operand): Expr<(string | null)[] | null>;
  /** Removes accents and other combining marks. */
  stripAccents(): Expr<string | null>;
  /** The number of bytes in a blob, or in a text as UTF-8. */
  strlen(): Expr<number | null>;
  /** Where a text first has another inside it, counted from 1, or 0 if nowhere. */
  strpos(part: string | Operand): Expr<number | null>;
  /** Reads a timestamp by a format of % codes, or by the first in a list that fits. With `%z` or `%Z` it gives a TIMESTAMPTZ. */
  strptime(format: string | Operand): Expr<Date | null>;
  /** Reads a timestamp by a format of % codes, or by the first in a list that fits. With `%z` or `%Z` it gives a TIMESTAMPTZ. */
  strptime(format: readonly (string | Operand | null)[] | Operand): Expr<Date | null>;
  /** A field of a struct, by name or by position from 1. Also written `struct.name`. */
  structExtract(field: string | Operand): Expr<unknown>;
  /** A field of a struct, by name or by position from 1. Also written `struct.name`. */
  structExtract(field: number | Operand): Expr<unknown>;
  /** A struct with more fields. */
  structInsert(fields: Readonly<Record<string, Input>>): Expr<Record<string, unknown> | null>;
  /** A struct with some fields replaced or added. */
  structUpdate(fields: Readonly<Record<string, Input>>): Expr<Record<string, unknown> | null>;
  /** The characters from a position on. The first is 1, and the last is −1. */
  substr(start: number | Operand): Expr<string | null>;
  /** The characters from a position on. The first is 1, and the last is −1. */
  substr(start: number | Operand, length: number | Operand): Expr<string | null>;
  /** The characters from a position on. The first is 1, and the last is −1. */
  substring(start: number | Operand): Expr<string | null>;
  /** The characters from a position on. The first is 1, and the last is −1. */
  substring(start: number | Operand, length: number | Operand): Expr<string | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract<T = unknown>(this: Operand<T>, b: number | Operand): Expr<IfKind<T, Date, Date, number> | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract<T = unknown>(this: Operand<T>): Expr<IfKind<T, string, string, number> | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract(b: Date | string | Operand): Expr<number | string | null>;
  /** Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval. */
  subtract<T = unknown>(this: Operand<T>, b: string | Operand): Expr<IfKind<T, string, string, Date> | null>;
  /** Whether a text ends with another. */
  suffix(suffix: string | Operand): Expr<boolean | null>;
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
  /** The tangent of an angle in radians. */
  tan(): Expr<number | null>;
  /** The hyperbolic tangent. */
  tanh(): Expr<number | null>;
  /** Rounds down to the start of a bucket. Buckets count from an origin: by default 3 January 2000, a Monday, or 1 January 2000 for months. */
  timeBucket(value: Date | string | Operand): Expr<Date | null>;
  /** Rounds down to the start of a bucket. Buckets count from an origin: by default 3 January 2000, a Monday, or 1 January 2000 for months. */
  timeBucket(value: Date | string | Operand, origin: Date | string | Operand): Expr<Date | null>;
  /** Rounds down to the start of a bucket. Buckets count from an origin: by default 3 January 2000, a Monday, or 1 January 2000 for months. */
  timeBucket(value: Date | string | Operand, offset: string | Operand): Expr<Date | null>;
  /** What a zone's clocks show at a TIMESTAMPTZ, or the instant at which they show a TIMESTAMP. Also written `value AT TIME ZONE zone`. With one argument, the offset from UTC in seconds. */
  timezone(value: Date | string | Operand): Expr<Date | null>;
  /** What a zone's clocks show at a TIMESTAMPTZ, or the instant at which they show a TIMESTAMP. Also written `value AT TIME ZONE zone`. With one argument, the offset from UTC in seconds. */
  timezone(): Expr<number | null>;
  /** The hours in the time zone's offset from UTC. */
  timezoneHour(): Expr<number | null>;
  /** The minutes beyond whole hours in the time zone's offset from UTC. */
  timezoneMinute(): Expr<number | null>;
  /** Spells Latin, Greek and Cyrillic letters and common punctuation in ASCII. Any other character becomes `?`. */
  toAscii(): Expr<string | null>;
  /** An integer in a base from 2 to 36, padded with zeros to a width. */
  toBase(base: number | Operand): Expr<string | null>;
  /** An integer in a base from 2 to 36, padded with zeros to a width. */
  toBase(base: number | Operand, width: number | Operand): Expr<string | null>;
  /** The bytes of a text or a blob in Base64. */
  toBase64(): Expr<string | null>;
  /** An integer, or the bytes of a text or a blob, in binary. */
  toBinary(): Expr<string | null>;
  /** An interval of some centuries. */
  toCenturies(): Expr<string | null>;
  /** An interval of some days. */
  toDays(): Expr<string | null>;
  /** An interval of some decades. */
  toDecades(): Expr<string | null>;
  /** An integer, or the bytes of a text or a blob, in hexadecimal. */
  toHex(): Expr<string | null>;
  /** An interval of some hours. */
  toHours(): Expr<string | null>;
  /** An interval of some microseconds. */
  toMicroseconds(): Expr<string | null>;
  /** An interval of some millennia. */
  toMillennia(): Expr<string | null>;
  /** An interval of some milliseconds. */
  toMilliseconds(): Expr<string | null>;
  /** An interval of some minutes. */
  toMinutes(): Expr<string | null>;
  /** An interval of some months. */
  toMonths(): Expr<string | null>;
  /** An interval of some quarters. */
  toQuarters(): Expr<string | null>;
  /** An interval of some seconds. */
  toSeconds(): Expr<string | null>;
  /** The instant that is some seconds after the start of 1970 in UTC. */
  toTimestamp(): Expr<Date | null>;
  /** An interval of some weeks. */
  toWeeks(): Expr<string | null>;
  /** An interval of some years. */
  toYears(): Expr<string | null>;
  /** Replaces each character in `from` with the one at its position in `to`, or removes it if there is none. */
  translate(from: string | Operand, to: string | Operand): Expr<string | null>;
  /** Turns a list of rows into a list of columns. */
  transpose<T = unknown>(this: Operand<T>): Expr<(ElementOf<T> | null)[] | null>;
  /** Removes spaces, or any of the given characters, from both ends. */
  trim(): Expr<string | null>;
  /** Removes spaces, or any of the given characters, from both ends. */
  trim(characters: string | Operand): Expr<string | null>;
  /** The mean without the ⌊p·n⌋ least and the ⌊p·n⌋ greatest values. */
  trimmedMean(p: number | Operand): Expr<number | null>;
  /** Rounds toward zero, to a number of places that is 0 by default. */
  trunc(): Expr<number | null>;
  /** Rounds toward zero, to a number of places that is 0 by default. */
  trunc(places: number | Operand): Expr<number | null>;
  /** As `strptime`, but gives NULL for text that does not fit. */
  tryStrptime(format: string | Operand): Expr<Date | null>;
  /** As `strptime`, but gives NULL for text that does not fit. */
  tryStrptime(format: readonly (string | Operand | null)[] | Operand): Expr<Date | null>;
  /** The two-sided t-test of a mean against mu, or Welch's test of two samples. */
  ttest(options?: { mu?: string | Operand; alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null } | null>;
  /** The two-sided t-test of a mean against mu, or Welch's test of two samples. */
  ttest(y: number | string | Operand, options?: { alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null; n2: number | null } | null>;
  /** The two-sided t-test of a mean against mu, or Welch's test of two samples. */
  ttest(options?: { by?: string | Operand; alpha?: number }): Expr<{ statistic: number | null; pvalue: number | null; critical: number | null; alpha: number | null; n: number | null; df: number | null; n2: number | null } | null>;
  /** Upper case, by the full Unicode mappings. */
  ucase(): Expr<string | null>;
  /** The bytes that are written in hexadecimal. */
  unhex(): Expr<Uint8Array | null>;
  /** The code point of the first character, or −1 for empty text. */
  unicode(): Expr<number | null>;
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
  /** Undoes percent-encoding. A `+` stays as it is. */
  urlDecode(): Expr<string | null>;
  /** Percent-encodes all but ASCII letters, digits and `-._~`. */
  urlEncode(): Expr<string | null>;
  /** The population variance, which divides by n. */
  varPop(): Expr<number | null>;
  /** The sample variance, which divides by n − 1. */
  varSamp(): Expr<number | null>;
  /** The sample variance, which divides by n − 1. */
  variance(): Expr<number | null>;
  /** The ISO week of the year, from 1 to 53. */
  week(): Expr<number | null>;
  /** The day of the week, from 0 for Sunday to 6. */
  weekday(): Expr<number | null>;
  /** The ISO week of the year, from 1 to 53. */
  weekofyear(): Expr<number | null>;
  /** The mean once the ⌊p·n⌋ values at each end are replaced by the nearest that remains. */
  winsorizedMean(p: number | Operand): Expr<number | null>;
  /** The bits that are set in just one of two integers. */
  xor(b: number | Operand): Expr<number | null>;
  /** The year. */
  year(): Expr<number | null>;
  /** The ISO year and week, as YYYYWW. */
  yearweek(): Expr<number | null>;
  /** The distance from the partition's mean in standard deviations, whose divisor is n − ddof. */
  zscore(options?: { ddof?: number }): Expr<number | null>;
}
