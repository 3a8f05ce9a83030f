// Reads the text files of SQL tests. README.md describes them.

export interface SqlRecord {
  readonly line: number;
  readonly title?: string;
  readonly sql: string;
  /** The words after `----`. A statement has no such line. */
  readonly flags?: readonly string[];
  readonly expected: readonly string[];
}

export function parseRecords(text: string): SqlRecord[] {
  const records: SqlRecord[] = [];
  let line = 1;
  for (const block of text.split(/(?<=\n\n)(?!\n)/)) {
    const lines = block.trimEnd().split('\n');
    const rule = lines.findIndex((content) => content.startsWith('----'));
    const head = rule < 0 ? lines : lines.slice(0, rule);
    const sql = head.filter((content) => !content.startsWith('-- ')).join('\n');
    if (sql.trim() !== '') {
      records.push({
        line,
        title: head[0].startsWith('-- ') ? head[0].slice(3) : undefined,
        sql,
        flags: rule < 0 ? undefined : lines[rule].split(' ').slice(1),
        expected: rule < 0 ? [] : lines.slice(rule + 1),
      });
    }
    line += block.split('\n').length - 1;
  }
  return records;
}

/** The query with each of its values cast to text. */
export function asText(sql: string) {
  return `SELECT COLUMNS(*)::VARCHAR FROM (\n${sql.replace(/;\s*$/, '')}\n)`;
}

export function formatRow(cells: readonly unknown[]) {
  const show = (cell: unknown) => (cell === '' ? "''" : ((cell ?? 'NULL') as string).replaceAll('\n', '\\n'));
  return cells.map(show).join(' | ');
}

/** Numbers with a point agree to ten digits, since the order of a sum may change the last few. */
export function rounded(line: string) {
  return line.replace(/\d+\.\d{8,}(e[-+]\d+)?/g, (number) => {
    const text = String(Number(Number(number).toPrecision(10)));
    return /[.e]/.test(text) ? text : `${text}.0`;
  });
}
