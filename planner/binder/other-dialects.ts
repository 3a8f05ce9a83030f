// What to write for a function that other databases have. The nearest spelling would mislead: to_char is not to_hex.

const EQUIVALENTS: Readonly<Record<string, string>> = {
  'nvl isnull': 'coalesce(x, fallback)',
  'iif iff': 'if(condition, a, b)',
  'to_char date_format format_date': "strftime(x, '%Y-%m-%d')",
  'to_date str_to_date parse_date': "strptime(text, '%d/%m/%Y')",
  'dateadd timestampadd adddate': 'x + INTERVAL 3 DAYS',
  timestampdiff: "date_diff('day', a, b)",
  datetime: 'x::TIMESTAMP',
  unixepoch: 'epoch(x)',
  julianday: 'julian(x)',
  getdate: 'now()',
  'convert to_number': 'CAST(x AS type)',
  'try safe_cast': 'TRY_CAST(x AS type)',
  'charindex locate': 'strpos(text, part)',
  btrim: 'trim(text, characters)',
  regexp_like: 'regexp_matches(text, pattern)',
  regexp_substr: 'regexp_extract(text, pattern)',
  width_bucket: 'cut(x, edges)',
  total: 'coalesce(sum(x), 0)',
  'weighted_avg wavg': 'sum(x * w) / sum(w) FILTER (x IS NOT NULL)',
  rand: 'random()',
  setseed: 'SET seed = 1',
  unpack: '*COLUMNS(…) only as the arguments of a call, or the items of a list',
};

/** A sentence of advice, or undefined for a name that no other dialect has either. */
export function equivalentOf(name: string): string | undefined {
  const found = Object.entries(EQUIVALENTS).find(([names]) => names.split(' ').includes(name));
  return found && ` Write ${found[1]}.`;
}
