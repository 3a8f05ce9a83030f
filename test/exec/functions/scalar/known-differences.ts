// Where Ogive means to differ from DuckDB. docs/functions.md tells users of those that they may meet.
import { type Answer, FAILS } from './oracle.js';

type Excuse = (answer: Answer) => boolean;

const onlyTheyFail: Excuse = ({ theirs }) => theirs === FAILS;
const onlyWeFail: Excuse = ({ ours }) => ours === FAILS;
const has =
  (pattern: RegExp): Excuse =>
  ({ sql }) =>
    pattern.test(sql);
const both =
  (a: Excuse, b: Excuse): Excuse =>
  (answer) =>
    a(answer) && b(answer);

const sortedText = (text: string) =>
  text
    .split(/[[\], ]+/)
    .toSorted()
    .join();

/** The functions, the reason, and how to know the case. */
const KNOWN: [RegExp, string, Excuse][] = [
  [
    /./,
    'a NULL beside a bad argument may give NULL or an error',
    ({ sql, ours, theirs }) => sql.includes('NULL') && [ours, theirs].toSorted().join() === `${FAILS},null`,
  ],
  [/^\/\/$/, '// truncates every type', has(/DOUBLE|DECIMAL/)],
  [
    /^(sqrt|ln|log\d+|l?gamma|a?(sin|cos|tan)h?|cot|list_(stddev|var)_\w+)$/,
    'no error outside the domain',
    both(onlyTheyFail, ({ ours }) => /nan|inf/.test(ours)),
  ],
  [/^hash$/, 'the hash of these types follows how they are stored', has(/DECIMAL|INTERVAL|\[|\{/)],
  [/^log$/, 'no error outside the domain', onlyTheyFail],
  [/^atanh$/, 'DuckDB loses the sign of atanh(-1)', ({ ours }) => ours === '-inf'],
  [/^(round|trunc)/, 'DuckDB rounds an infinity to 0', has(/inf|nan/)],
  [/^round_even$/, 'exact types stay exact', ({ sql }) => !sql.includes('DOUBLE')],
  [/levenshtein|hamming|jaccard|jaro/, 'they count code points, not bytes', has(/\P{ASCII}/u)],
  [/^hamming$/, 'two empty texts do not differ', both(onlyTheyFail, has(/\(''/))],
  [/^(printf|format)$/, 'a number suits any letter that can show it', onlyTheyFail],
  [
    /^regexp_(extract_all|replace)$/,
    'a group that the pattern lacks is always an error',
    both(onlyWeFail, has(/'-?[1-9]\d*'::INTEGER|\['/)),
  ],
  [/^regexp_extract/, 'a NULL argument gives NULL', ({ sql, ours }) => sql.includes('NULL') && ours === 'null'],
  [
    /^regexp_extract$/,
    'there may be more than nine groups, and names must not outnumber them',
    has(/\['|'\d{2,}'::INTEGER/),
  ],
  [/^regexp_split/, 'DuckDB makes an empty piece before a match where the pattern can match nothing', has(/'a\*'/)],
  [
    /^date_(trunc|diff|sub)$/,
    'a part that is no unit is refused',
    both(onlyWeFail, has(/'(era|iso\w+|do[wy]|yearweek|julian|epoch|timezone)'/)),
  ],
  [/^date_part$/, 'a DATE or a TIME has no time zone', both(onlyWeFail, has(/'timezone'.*(DATE|TIME\))/))],
  [
    /^(date_\w+|age|time_bucket)$/,
    'an hour that the clocks show twice stays two hours',
    has(/2023-10-29 0.*TIMESTAMPTZ/),
  ],
  [/^(age|date_\w+|time_bucket|range|generate_series)$/, 'an infinity is never taken for a number', has(/infinity/)],
  [/^time_bucket$/, 'the time in an offset counts for a DATE too', has(/DATE, '[^']*(:|hours|minutes)/)],
  [
    /^make_timestamptz$/,
    'fields are checked and counted as in make_timestamp',
    ({ sql, ours }) => ours === FAILS || /\('(-\d+|0)'/.test(sql),
  ],
  [
    /^strftime$/,
    'DuckDB forgets the time zone when the format comes first',
    has(/^"strftime"\('[^']*'::VARCHAR, .*TIMESTAMPTZ/),
  ],
  [/strptime$/, 'an empty list of formats reads nothing', has(/\[(NULL)?\]/)],
  [
    /^list_(distinct|intersect)$/,
    'DuckDB promises no order',
    ({ ours, theirs }) => sortedText(ours) === sortedText(theirs),
  ],
  [
    /^list_(intersect|resize)$/,
    'a NULL argument gives NULL',
    ({ sql, ours }) => sql.includes(', NULL::') && ours === 'null',
  ],
  [/^list_(select|where|prepend|append|aggregate|extract)|struct_extract/, 'more types are accepted', onlyTheyFail],
  [/^list_reduce$/, '+ does not join lists', both(onlyWeFail, has(/\[\]\[\]/))],
];

export function isKnownDifference(name: string, answer: Answer) {
  return KNOWN.some(([functions, , applies]) => functions.test(name) && applies(answer));
}
