import { expect, test } from 'vitest';
import { type BytesColumn, type ListColumn, numberColumn } from '../../../exec/columns/column.js';
import { rowRange, splitBatch } from '../../../exec/columns/take.js';
import { columnOf, valuesOf } from '../../../exec/columns/values.js';
import { shareBatches, shareTable } from '../../../exec/parallel/share.js';
import { complete } from '../../../exec/runtime/work.js';
import { INTEGER, listOf, VARCHAR } from '../../../planner/types.js';

test('segments that are cut from one long column share only their own text and elements', () => {
  const length = 3 << 18;
  const texts = Array.from({ length }, (_, row) => String(row % 7));
  const lists = texts.map((text) => [text]);
  const columns = [columnOf(VARCHAR, texts), columnOf(listOf(VARCHAR), lists)];
  const segments = complete(shareTable([...splitBatch({ length, columns }, 1 << 14)], [0, 1]));
  const held = segments.map(({ columns: [text, list] }) => {
    const elements = (list as ListColumn).elements as BytesColumn;
    return [(text as BytesColumn).bytes.length, elements.length, elements.bytes.length];
  });
  expect(held.flat()).toEqual(new Array(9).fill(1 << 18));
  for (const [position, expected] of [texts, lists].entries()) {
    const values = segments.flatMap((segment) => valuesOf(segment.columns[position]));
    expect(JSON.stringify(values)).toBe(JSON.stringify(expected));
  }
});

test('long runs of rows that are in shared memory already are not copied', () => {
  const runs = [70_000, 50_000].map((length) =>
    shareBatches([INTEGER], [{ length, columns: [numberColumn(INTEGER, rowRange(0, length))] }]),
  );
  const segments = complete(
    shareTable(
      runs.flatMap((run) => [...splitBatch(run, 16_384)]),
      [0],
    ),
  );
  expect(segments.map(({ length }) => length)).toEqual([70_000, 50_000]);
  segments.forEach(({ columns }, index) => expect(columns[0].values.buffer).toBe(runs[index].columns[0].values.buffer));
});
