// Aggregates that keep every value, in order.
import { listOf, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { type Column, type ListColumn, listColumn, rangesOf } from '../../../columns/column.js';
import { grown } from '../../../columns/grow.js';
import { concat, coveredSize } from '../../../columns/concat.js';
import { columnBytes } from '../../../columns/size.js';
import { asBytes, take } from '../../../columns/take.js';
import { BytesBuilder, checkColumnBytes, encodeText } from '../../../columns/utf8.js';
import type { MemoryAccount } from '../../../runtime/memory.js';
import { type Accumulator, aggregate, type AggregateOverload, type SqlFunction } from '../../definition.js';

/** The values in order of arrival. Each group's are chained backwards by links, which are one more than a position. */
interface Log {
  parts: Column[];
  size: number;
  groups: Int32Array;
  previous: Int32Array;
  /** For each group: the link to its latest value, and its number of values. */
  latest: Int32Array;
  counts: Int32Array;
}

const BYTES_PER_LINK = 12;

class ListAccumulator implements Accumulator<Log> {
  readonly #log: Log;

  constructor(
    readonly element: SqlType,
    readonly memory: MemoryAccount,
    readonly convert: (lists: ListColumn) => Column = (lists) => lists,
  ) {
    const none = new Int32Array(0);
    this.#log = { parts: [], size: 0, groups: none, previous: none, latest: none, counts: none };
  }

  grow(groupCount: number): void {
    this.#log.latest = grown(this.#log.latest, groupCount);
    this.#log.counts = grown(this.#log.counts, groupCount);
  }

  update(groups: Int32Array, [values]: readonly Column[]): void {
    this.#makeRoom(groups.length);
    for (let row = 0; row < groups.length; row++) link(this.#log, groups[row]);
    this.#append(values);
  }

  #makeRoom(extra: number): void {
    const log = this.#log;
    this.memory.reserve(extra * BYTES_PER_LINK);
    log.groups = grown(log.groups, log.size + extra);
    log.previous = grown(log.previous, log.size + extra);
  }

  #append(values: Column): void {
    this.memory.reserve(columnBytes(values));
    this.#log.parts.push(values);
  }

  state(): Log {
    this.#log.parts = [concat(this.element, this.#log.parts)];
    return this.#log;
  }

  merge(state: Log, from: Int32Array, into: Int32Array): void {
    const log = this.#log;
    const known = state.size;
    let sources = new Int32Array(0);
    let added = 0;
    for (let index = 0; index < from.length; index++) {
      const count = state.counts[from[index]];
      this.#makeRoom(count);
      sources = grown(sources, added + count);
      let place = added + count;
      for (let at = state.latest[from[index]] - 1; at >= 0; at = state.previous[at] - 1) {
        // In a merge with its own state, a value may have been added by this very call.
        sources[--place] = at < known ? at : sources[at - known];
      }
      for (let copy = 0; copy < count; copy++) link(log, into[index]);
      added += count;
    }
    if (added > 0) this.#append(take(concat(this.element, state.parts), sources.subarray(0, added)));
  }

  finish(groupCount: number): Column {
    const { parts, size, groups, counts } = this.#log;
    const offsets = new Int32Array(groupCount + 1);
    const validity = new Uint8Array(groupCount);
    for (let group = 0; group < groupCount; group++) {
      offsets[group + 1] = offsets[group] + counts[group];
      validity[group] = counts[group] > 0 ? 1 : 0;
    }
    const next = offsets.slice();
    const order = new Int32Array(offsets[groupCount]);
    for (let at = 0; at < size; at++) if (groups[at] < groupCount) order[next[groups[at]]++] = at;
    const elements = take(concat(this.element, parts), order);
    return this.convert(listColumn(listOf(this.element), elements, rangesOf(offsets), validity));
  }
}

function link(log: Log, group: number): void {
  log.groups[log.size] = group;
  log.previous[log.size] = log.latest[group];
  log.latest[group] = ++log.size;
  log.counts[group]++;
}

function joinTexts(lists: ListColumn, separator: Uint8Array, memory: MemoryAccount): Column {
  const texts = asBytes(lists.elements);
  const size = coveredSize(texts) + texts.length * separator.length;
  checkColumnBytes(size);
  memory.check(size);
  const builder = new BytesBuilder(lists.length, size);
  for (let row = 0; row < lists.length; row++) {
    for (let at = lists.starts[row]; at < lists.ends[row]; at++) {
      if (at > lists.starts[row]) builder.writeBytes(separator, 0, separator.length);
      builder.writeBytes(texts.bytes, texts.starts[at], texts.ends[at]);
    }
    builder.endRow();
  }
  return builder.column(VARCHAR, lists.validity);
}

const joining = {
  returns: VARCHAR,
  coerce: (call) => call.types.map(() => VARCHAR),
  prepareAccumulator({ constants }, { memory }) {
    const separator = encodeText(typeof constants[1] === 'string' ? constants[1] : ',');
    return new ListAccumulator(VARCHAR, memory, (lists) => joinTexts(lists, separator, memory));
  },
} satisfies Partial<AggregateOverload>;

export const listAggregates: readonly SqlFunction[] = [
  aggregate({
    name: 'list',
    aliases: ['array_agg'],
    parameters: ['x'],
    description: 'A list of the values in input order, with their NULLs.',
    example: { sql: 'list(x) FROM (VALUES (3), (NULL), (2)) t(x)', result: '[3, NULL, 2]' },
    orderSensitive: true,
    overloads: [
      {
        args: ['any'],
        returns: (call) => listOf(call.types[0]),
        takesNulls: true,
        prepareAccumulator: (call, context) => new ListAccumulator(call.types[0], context.memory),
      },
    ],
  }),
  aggregate({
    name: 'string_agg',
    aliases: ['group_concat', 'listagg'],
    parameters: ['x', 'separator'],
    description: 'The values as text in input order, with a separator between them: a comma by default.',
    example: { sql: "string_agg(x, '-') FROM (VALUES ('a'), (NULL), ('b')) t(x)", result: 'a-b' },
    orderSensitive: true,
    overloads: [
      { ...joining, args: ['any'] },
      { ...joining, args: ['any', VARCHAR], constant: [1] },
    ],
  }),
];
