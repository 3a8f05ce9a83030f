// The columns and options that each kind takes. Plots are also asked for from plain JavaScript and the shell.
import { BIN_RULES } from '../../exec/numeric/histogram.js';
import { OgiveError } from '../../grammar/errors.js';
import { badArgument, oneOf, wholeNumber } from '../frame/checks.js';
import { Operand } from '../frame/expression/operand.js';
import { checkOptions } from '../session/options.js';
import type { PlotKind, PlotOptions, PlotRequest } from './request.js';

type OptionName = keyof PlotOptions;

interface Grammar {
  readonly usage: string;
  readonly takes: (columnCount: number) => boolean;
  readonly options: readonly OptionName[];
  /** Whether it can be drawn in a terminal. */
  readonly hasText?: boolean;
}

export const COMMON_OPTIONS = ['title', 'xLabel', 'yLabel', 'width', 'height'] as const;

export const MOST_BINS = 2000;
export const MOST_PAIRED = 8;

const between = (least: number, most: number): Grammar['takes'] => {
  return (count) => count >= least && count <= most;
};
const ONE = { usage: 'X', takes: between(1, 1) };
const CATEGORY = { usage: 'X [Y]', takes: between(1, 2) };
const SERIES = ['color', 'facet'] as const;

export const GRAMMARS = {
  histogram: { ...ONE, options: [...SERIES, 'logX', 'logY', 'bins', 'density', 'fit'], hasText: true },
  ecdf: { ...ONE, options: [...SERIES, 'logX', 'fit'], hasText: false },
  density: { ...ONE, options: [...SERIES, 'logX', 'bandwidth'], hasText: false },
  box: { ...ONE, options: [...SERIES, 'by', 'logX'], hasText: true },
  violin: { ...ONE, options: [...SERIES, 'by', 'logX', 'bandwidth'], hasText: false },
  qq: { ...ONE, options: [...SERIES, 'logX', 'logY', 'distribution'], hasText: false },
  scatter: { usage: 'X Y', takes: between(2, 2), options: [...SERIES, 'logX', 'logY', 'fit', 'sample'], hasText: true },
  line: { usage: 'X Y…', takes: between(2, Infinity), options: [...SERIES, 'logX', 'logY'], hasText: true },
  bar: { ...CATEGORY, options: [...SERIES, 'aggregate', 'limit', 'horizontal', 'stack'], hasText: true },
  pareto: { ...CATEGORY, options: ['limit'], hasText: false },
  heatmap: {
    usage: '[X Y [VALUE]]',
    takes: (count) => count !== 1 && count <= 3,
    options: ['facet', 'aggregate', 'bins', 'logColor'],
    hasText: false,
  },
  pairs: {
    usage: '[X Y…]',
    takes: (count) => count !== 1 && count <= MOST_PAIRED,
    options: ['color', 'sample'],
    hasText: false,
  },
  candlestick: {
    ...ONE,
    usage: 'TIME',
    options: ['facet', 'logY', 'every', 'open', 'high', 'low', 'close', 'price'],
    hasText: false,
  },
} as const satisfies Record<PlotKind, Grammar>;

type Check = (name: string, value: unknown, kind: PlotKind) => void;

function expecting(expected: string, test: (value: unknown) => boolean): Check {
  return (name, value) => {
    if (!test(value)) throw badArgument(name, expected, value);
  };
}

function choice(choices: readonly string[]): Check {
  return (name, value) => void oneOf(name, value as string, choices);
}

const text = expecting('text', (value) => typeof value === 'string');
const flag = expecting('true or false', (value) => typeof value === 'boolean');
const positive = expecting('a number above 0', (value) => Number.isFinite(value) && (value as number) > 0);
const variable = expecting(
  "a column's name or an expression",
  (value) => typeof value === 'string' || value instanceof Operand,
);
const count: Check = (name, value) => void wholeNumber(name, value, 1);
const distribution = choice(['norm', 'lognorm', 'expon', 'uniform', 'pareto']);
const edges = expecting(
  'two or more edges in ascending order',
  (value) =>
    Array.isArray(value) &&
    value.length > 1 &&
    value.every((edge, index) => Number.isFinite(edge) && (index === 0 || edge > value[index - 1])),
);

const bins: Check = (name, value, kind) => {
  if (kind === 'histogram' && typeof value === 'string') return choice(Object.keys(BIN_RULES))(name, value, kind);
  if (kind === 'histogram' && Array.isArray(value)) return edges(name, value, kind);
  const most = kind === 'histogram' ? MOST_BINS : MOST_BINS / 10;
  if (wholeNumber(name, value, 1) > most) throw badArgument(name, `a count of at most ${most}`, value);
};

// biome-ignore format: a line for each sort of option
const CHECKS: Record<OptionName, Check> = {
  title: text, xLabel: text, yLabel: text, every: text,
  color: variable, facet: variable, by: variable,
  open: variable, high: variable, low: variable, close: variable, price: variable,
  logX: flag, logY: flag, logColor: flag, density: flag, horizontal: flag, stack: flag,
  width: positive, height: positive, bandwidth: positive,
  sample: count, limit: count, bins, distribution,
  aggregate: choice(['count', 'sum', 'avg', 'median', 'min', 'max']),
  fit: (name, value, kind) => (kind === 'scatter' || typeof value === 'boolean' ? flag : distribution)(name, value, kind),
};

/** Whether the option's value is text even where it looks like a number. */
export function isTextOption(name: string): boolean {
  return [text, variable].includes(CHECKS[name as OptionName]);
}

export function checkRequest({ kind, columns, options }: PlotRequest): void {
  const grammar: Grammar = GRAMMARS[kind];
  if (!grammar.takes(columns.length)) {
    const most = kind === 'pairs' ? `, at most ${MOST_PAIRED}` : '';
    throw new OgiveError('bind', `${kind} takes the columns ${grammar.usage}${most}, but was given ${columns.length}.`);
  }
  for (const column of columns) variable(kind, column, kind);
  checkOptions(options, [...COMMON_OPTIONS, ...grammar.options], kind);
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[name as OptionName](name, value, kind);
  }
}
