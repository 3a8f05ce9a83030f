import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { readContent } from '../reading.js';

const TABLE = {
  names: ['city', 'n'],
  rows: [
    ['Köln', 1],
    ['Ulm', 2],
  ],
};

test.each([
  ['commas', 'city,n\nKöln,1\nUlm,2\n'],
  ['semicolons', 'city;n\nKöln;1\nUlm;2'],
  ['tabs', 'city\tn\nKöln\t1\nUlm\t2\n'],
  ['pipes', 'city|n\nKöln|1\nUlm|2\n'],
  ['runs of spaces', '  city   n\n  Köln   1\n  Ulm    2\n'],
  ['a space after each comma', 'city, n\n"Köln", 1\nUlm, 2\n'],
  ['padded columns', 'city | n\nKöln | 1\nUlm  | 2\n'],
  ["Excel's separator line", 'sep=~\ncity~n\nKöln~1\nUlm~2\n'],
  ['single quotes', "'city','n'\n'Köln',1\n'Ulm',2\n"],
  ['mixed line ends', 'city,n\rKöln,1\r\nUlm,2\n'],
  ['line ends translated twice', 'city,n\r\r\nKöln,1\r\r\nUlm,2\r\r\n'],
  ['comments', '# From the survey, 2021\n#\ncity,n\n# "north, first\nKöln,1\n#cut\nUlm,2\n# end\n'],
  ['a title', 'Cities\ncity,n\nKöln,1\nUlm,2\n'],
  ['a title with commas', 'Cities, towns, villages\ncity,n\nKöln,1\nUlm,2\n'],
  ['a padded title', 'Cities,\n,\ncity,n\nKöln,1\nUlm,2\n,\n,\n'],
  ['notes as wide as the table', 'Source,Census\nArea,West\n\ncity,n\nKöln,1\nUlm,2\n'],
  ['empty rows', '\n\ncity,n\n\nKöln,1\n,\n  \nUlm,2\n\n'],
  ['a delimiter after every line', 'city,n,\nKöln,1,\nUlm,2,\n'],
  ['a delimiter after the rows', 'city,n\nKöln,1,\nUlm,2,\n'],
  ['a delimiter after the header', 'city,n,\nKöln,1\nUlm,2\n'],
  ['a byte-order mark', '\ufeff"city",n\nKöln,1\nUlm,2\n'],
  ['UTF-16 with a mark', Buffer.from('\ufeffcity,n\nKöln,1\nUlm,2\n', 'utf16le')],
  ['big-endian UTF-16 without one', Buffer.from('city,n\nKöln,1\nUlm,2\n', 'utf16le').swap16()],
  ['gzip', gzipSync('city,n\nKöln,1\nUlm,2\n')],
])('reads a table with %s', async (_, content) => {
  expect(await readContent(content)).toMatchObject({ ...TABLE, warnings: [] });
});

test.each([
  [
    'numbers alone',
    '1,2\n3,4\n',
    ['column0', 'column1'],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['text alone', 'a,b\nx,y\n', ['a', 'b'], [['x', 'y']]],
  ['a header alone', 'a,b\n', ['a', 'b'], []],
  ['years as names', 'land,2019,2020\nFR,1.5,2\n', ['land', '2019', '2020'], [['FR', 1.5, 2]]],
  [
    "pandas' index",
    ',a\n0,x\n1,y\n',
    ['column0', 'a'],
    [
      [0, 'x'],
      [1, 'y'],
    ],
  ],
  [
    "R's row names",
    '"a" "b"\n"r1" 1 2\n"r2" 3 4\n',
    ['column0', 'a', 'b'],
    [
      ['r1', 1, 2],
      ['r2', 3, 4],
    ],
  ],
  ['repeated names', ' a ,A,a_1\n1,2,3\n', ['a', 'A_1', 'a_1_1'], [[1, 2, 3]]],
  ['a name that begins with #', '#,name\n1,x\n', ['#', 'name'], [[1, 'x']]],
  [
    'data that begins with #',
    'colour,n\n#f00,1\nred,2\n',
    ['colour', 'n'],
    [
      ['#f00', 1],
      ['red', 2],
    ],
  ],
  [
    'a short first row',
    '1\n2,x\n4,y\n',
    ['column0', 'column1'],
    [
      [1, null],
      [2, 'x'],
      [4, 'y'],
    ],
  ],
  ['one column of names', 'name\nSmith, John\nDoe, Jane\n', ['name'], [['Smith, John'], ['Doe, Jane']]],
  ['one column of words', 'full name\nAda King\nAl Bell\n', ['full name'], [['Ada King'], ['Al Bell']]],
  ['one column of decimal commas', 'x\n1,5\n2,25\n', ['x'], [[1.5], [2.25]]],
  ['one column with a gap', 'x\n1\n\n2\n\n', ['x'], [[1], [null], [2]]],
  [
    'apostrophes',
    "a,b\n'tis,1\nboys',2\n",
    ['a', 'b'],
    [
      ["'tis", 1],
      ["boys'", 2],
    ],
  ],
  [
    'backslash escapes',
    'a,b\n"x\\",y",1\n"z",2\n',
    ['a', 'b'],
    [
      ['x",y', 1],
      ['z', 2],
    ],
  ],
  [
    'a path that ends in a backslash',
    'a,b\n"C:\\",1\n"D:\\",2\n',
    ['a', 'b'],
    [
      ['C:\\', 1],
      ['D:\\', 2],
    ],
  ],
  [
    'a quotation that begins a value',
    'a,b\n"Hi" he said,"x"\n"y",z\n',
    ['a', 'b'],
    [
      ['"Hi" he said', 'x'],
      ['y', 'z'],
    ],
  ],
  ['a name like a separator line with a quote', '"sep=""\nb",c\n1,2\n', ['sep="\nb', 'c'], [[1, 2]]],
  ['a name like a separator line', '"sep=a\nb",c\n1,2\n', ['sep=a\nb', 'c'], [[1, 2]]],
  [
    'a first row that is nearly empty',
    'x,,\ny,1,2\nz,3,4\n',
    ['column0', 'column1', 'column2'],
    [
      ['x', null, null],
      ['y', 1, 2],
      ['z', 3, 4],
    ],
  ],
  ['very many comments', `${'# note\n'.repeat(10_000)}a,b\n1,2\n`, ['a', 'b'], [[1, 2]]],
  ['nothing', '', ['column0'], []],
])('reads %s', async (_, content, names, rows) => {
  expect(await readContent(content)).toMatchObject({ names, rows });
});

test('reads what is not UTF-8 as Windows-1252, and says so', async () => {
  const { rows, warnings } = await readContent(Buffer.from('price,n\n\x80 \xe9,1\n', 'latin1'));
  expect(rows).toEqual([['€ é', 1]]);
  expect(warnings).toEqual([expect.stringMatching(/Windows-1252.*encoding/)]);
});

test('a short row is filled, and a long one is an error unless it is skipped', async () => {
  expect(await readContent('a,b\n1,2\n3\n')).toMatchObject({
    rows: [
      [1, 2],
      [3, null],
    ],
    warnings: [expect.stringMatching(/too few.*line 3/)],
  });
  const long = 'a,b\n"x\ny",2\n3,4,5\n6,7\n';
  expect(await failure(readContent(long))).toMatchObject({ code: 'data', message: expect.stringMatching(/^Line 4 /) });
  expect(await readContent(long, { on_error: 'skip' })).toMatchObject({
    rows: [
      ['x\ny', 2],
      ['6', 7],
    ],
    warnings: [expect.stringMatching(/1 row.*skipped.*line 4/)],
  });
});

test.each(['a,b\n1,2,3\n4,5,6\n', 'a,b\nx,y,z\np,q,r\n', 'a,b\n1,"cut', 'a\tb\n1\t2\n3\t"cut\n'])(
  'does not hide the fault in %j',
  async (content) => expect((await failure(readContent(content))).code).toBe('data'),
);

test('options override each guess', async () => {
  const options = { delim: '::', quote: '$', skip: 1, header: false, names: ['a'], comment: '%', nullstr: '-' };
  expect(await readContent('x::y\n$p::q$::1\n% note\nNA::-\n', options)).toMatchObject({
    names: ['a', 'column1'],
    rows: [
      ['p::q', 1],
      ['NA', null],
    ],
  });
  expect((await readContent(Uint8Array.of(0x61, 0x0a, 0x93, 0xfa), { encoding: 'shift_jis' })).rows).toEqual([['日']]);
  expect((await failure(readContent('a\n', { delimeter: ';' }))).message).toContain('delim');
});

test('the limits are errors that name their option', async () => {
  const wide = await failure(readContent(`${'a,'.repeat(100_001)}a\n`));
  expect(wide).toMatchObject({ code: 'limit', message: expect.stringContaining('max_columns') });
  const long = await failure(readContent(`a,b\n1,${'x'.repeat(100)}\n`, { max_field_size: 50 }));
  expect(long).toMatchObject({ code: 'limit', message: expect.stringContaining('max_field_size') });
});

test('sniff_csv shows what was found', async () => {
  const folder = temporaryFolder({ 'a.csv': 'Title\n\nx;y\n1,5;a\n' });
  const columns = [
    { name: 'x', type: 'DOUBLE' },
    { name: 'y', type: 'VARCHAR' },
  ];
  expect(await database().sql(`FROM sniff_csv('${folder}/a.csv')`).toArray()).toMatchObject([
    { encoding: 'utf-8', delim: ';', skip: 2, header: true, decimal_separator: ',', columns },
  ]);
});

test('a double quote that is given as the delimiter quotes nothing', async () => {
  const table = await readContent('a"b\n1"2\n', { format: 'csv', delim: '"' });
  expect(table).toMatchObject({ names: ['a', 'b'], rows: [[1, 2]] });
});
