// Putting numbers into bins and ranges.
import type { CallShape, Parameter } from '../../../planner/signature.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  enumOf,
  INTEGER,
  listOf,
  structOf,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../planner/types.js';
import type { Exact, Value } from '../../../planner/values.js';
import { editableValidity, numberColumn } from '../../columns/column.js';
import { BIN_RULES, binsByRule, countInBins, evenEdges } from '../../numeric/histogram.js';
import { countBelow } from '../../numeric/order.js';
import { extremes } from '../../numeric/sums.js';
import type { Work } from '../../runtime/work.js';
import {
  type AggregateOverload,
  aggregate,
  type BatchKernel,
  type SqlFunction,
  scalar,
  type TypedCall,
} from '../definition.js';
import {
  argumentError,
  checked,
  choose,
  countOf,
  dataError,
  doublesOf,
  edgesOf,
  finite,
  flagOf,
  spell,
  VECTOR,
} from './arguments.js';

const MAX_BINS = 1_000_000;
const HISTOGRAM = listOf(structOf({ lo: DOUBLE, hi: DOUBLE, count: BIGINT }));

/** Gives the edges for a group's values, which it may reorder. */
type EdgeMaker = (values: Float64Array) => Float64Array;

/** Edges from the least value to the greatest, even on a linear or a logarithmic scale. */
function spanningEdges(call: CallShape, binsFor: (values: Float64Array, range: number) => number): EdgeMaker {
  const linear: EdgeMaker = (values) => {
    const [least, greatest] = extremes(values);
    if (greatest - least === Infinity) throw dataError(call, 'the range of x is too wide to divide into bins.');
    const bins = binsFor(values, greatest - least);
    if (bins > MAX_BINS) throw dataError(call, `${bins} bins are too many. The most is ${MAX_BINS}.`);
    return evenEdges(least, greatest, bins);
  };
  if (!flagOf(call, 'log')) return (values) => linear(finite(call, 'x', values));
  return (values) => {
    const [least, greatest] = extremes(finite(call, 'x', values));
    if (least <= 0) throw dataError(call, `log needs positive values, but x holds ${spell(least)}.`);
    const edges = linear(values.map(Math.log10)).map(powerOfTen);
    return least === greatest ? edges : edges.fill(least, 0, 1).fill(greatest, -1);
  };
}

/** `10 ** -5` is not 1e-5 in every runtime, and a value on a decade must not fall below its edge. */
function powerOfTen(exponent: number): number {
  return Number.isInteger(exponent) ? Number(`1e${exponent}`) : 10 ** exponent;
}

function histogram(
  bins: Parameter,
  prepareEdges: (call: CallShape, bins: Value | undefined) => EdgeMaker,
): AggregateOverload {
  return {
    args: [DOUBLE, bins],
    constant: [1],
    options: { log: { type: BOOLEAN, default: false } },
    returns: checked((call) => prepareEdges(call, call.constants[1]), HISTOGRAM),
    prepareGroup(call) {
      const edgesFor = prepareEdges(call, call.constants[1]);
      return function* ([x]): Work<Value> {
        const edges = edgesFor(doublesOf(x));
        const counts = yield* countInBins(doublesOf(x), edges);
        return Array.from(counts, (count, bin) => [edges[bin], edges[bin + 1], count]);
      };
    },
  };
}

const hist = aggregate({
  name: 'hist',
  parameters: ['x', 'bins'],
  description: "A histogram. bins is a count, a list of edges, or 'auto', 'sturges', 'fd', 'scott' or 'sqrt'.",
  example: {
    sql: 'hist(x, 2) FROM (VALUES (0), (1), (4)) t(x)',
    result: "[{'lo': 0.0, 'hi': 2.0, 'count': 2}, {'lo': 2.0, 'hi': 4.0, 'count': 1}]",
  },
  overloads: [
    histogram(BIGINT, (call, bins) => {
      const count = countOf(call, 'bins', bins);
      return spanningEdges(call, () => count);
    }),
    histogram(VARCHAR, (call, bins) => {
      const rule = choose(call, 'rule for bins', bins, BIN_RULES);
      return spanningEdges(call, (values, range) => binsByRule(rule, values, range));
    }),
    histogram(VECTOR, (call, bins) => {
      const edges = edgesOf(call, bins);
      return () => edges;
    }),
  ],
});

function isClosedLeft(call: CallShape): boolean {
  return choose(call, 'side for closed', call.options.closed, { left: true, right: false });
}

function labelsOf(call: CallShape): readonly string[] {
  const edges = Array.from(edgesOf(call, call.constants[1]), spell);
  const [open, close] = isClosedLeft(call) ? '[)' : '(]';
  const labels = (call.options.labels ?? null) as readonly (string | null)[] | null;
  if (labels === null) return edges.slice(1).map((upper, bin) => `${open}${edges[bin]}, ${upper}${close}`);
  if (labels.length !== edges.length - 1) {
    throw argumentError(call, `${edges.length} edges need ${edges.length - 1} labels, but there are ${labels.length}.`);
  }
  if (labels.every((label) => label !== null) && new Set(labels).size === labels.length) return labels;
  throw argumentError(call, 'the labels must all differ, and none may be NULL.');
}

function prepareCut(call: TypedCall): BatchKernel {
  const edges = edgesOf(call, call.constants[1]);
  const closedLeft = isClosedLeft(call);
  return ([x], length) => {
    const values = doublesOf(x);
    const bins = new Int32Array(length);
    const validity = editableValidity(x.validity, length);
    for (let row = 0; row < length; row++) {
      const below = countBelow(edges, values[row]);
      const bin = closedLeft && below < edges.length && edges[below] === values[row] ? below : below - 1;
      if (bin >= 0 && bin < edges.length - 1) bins[row] = bin;
      else validity[row] = 0;
    }
    return numberColumn(call.returns, bins, validity);
  };
}

const cut = scalar({
  name: 'cut',
  parameters: ['x', 'edges'],
  description: 'The bin that x falls in, as an ENUM in bin order, or NULL outside the edges.',
  example: { sql: 'cut(15, [0, 10, 20])', result: '(10, 20]' },
  overloads: [
    {
      args: [DOUBLE, VECTOR],
      constant: [1],
      options: { labels: { type: listOf(VARCHAR) }, closed: { type: VARCHAR, default: 'right' } },
      returns: (call) => enumOf(labelsOf(call)),
      prepareBatch: prepareCut,
    },
  ],
});

function clipExact(x: Exact, lo: Exact, hi: Exact): Exact {
  const raised = x < lo ? lo : x;
  return raised > hi ? hi : raised;
}

const clip = scalar({
  name: 'clip',
  parameters: ['x', 'lo', 'hi'],
  description: 'Limits x to the range from lo to hi.',
  example: { sql: 'clip(12, 0, 10)', result: '10' },
  overloads: [
    {
      args: [DOUBLE, DOUBLE, DOUBLE],
      returns: DOUBLE,
      row: (x: number, lo: number, hi: number) => Math.min(Math.max(x, lo), hi),
    },
    ...[INTEGER, BIGINT, DATE, TIMESTAMP, TIMESTAMPTZ].map((type) => ({
      args: [type, type, type],
      returns: type,
      row: clipExact,
    })),
  ],
});

export const binningFunctions: readonly SqlFunction[] = [hist, cut, clip];
