// What a plot is asked to show.
import type { Operand } from '../frame/expression/operand.js';
import type { RunOptions } from '../session/task.js';

// biome-ignore format: one kind to a line reads no better
export const PLOT_KINDS = [
  'histogram', 'ecdf', 'density', 'box', 'violin', 'qq', 'scatter', 'line', 'bar', 'pareto', 'heatmap', 'pairs',
  'candlestick',
] as const;

export type PlotKind = (typeof PLOT_KINDS)[number];

/** A column's name, or an expression. */
export type Variable<Name extends string = string> = Name | Operand;

export type DistributionName = 'norm' | 'lognorm' | 'expon' | 'uniform' | 'pareto';

export type AggregateName = 'count' | 'sum' | 'avg' | 'median' | 'min' | 'max';

/** Every option of every kind. */
export interface PlotOptions<Name extends string = string> {
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** Of one panel, in pixels. */
  readonly width?: number;
  readonly height?: number;
  /** A colour for each value of this column. */
  readonly color?: Variable<Name>;
  /** A panel for each value of this column. */
  readonly facet?: Variable<Name>;
  /** A box or violin for each value of this column. */
  readonly by?: Variable<Name>;
  /** A logarithmic axis. Rows that are not above zero are left out, and the plot says so. */
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** A logarithmic colour scale. */
  readonly logColor?: boolean;
  /** A count. A histogram also takes a list of edges, or a rule of the `hist` function. */
  readonly bins?: number | readonly number[] | 'auto' | 'sturges' | 'fd' | 'scott' | 'sqrt';
  /** Bars whose areas add up to 1, in place of counts. */
  readonly density?: boolean;
  /** A distribution to fit, where `true` is the normal. In a scatter plot, `true` fits a least-squares line. */
  readonly fit?: boolean | DistributionName;
  readonly distribution?: DistributionName;
  /** The kernel's standard deviation. The default is Silverman's rule. */
  readonly bandwidth?: number;
  /** The most rows that are drawn as points. */
  readonly sample?: number;
  /** How the rows of one bar or cell are combined. */
  readonly aggregate?: AggregateName;
  /** The most categories that are drawn. */
  readonly limit?: number;
  readonly horizontal?: boolean;
  /** The colours of a category go one on another, and not side by side. */
  readonly stack?: boolean;
  /** The time that one candle spans, such as `'1 week'`. */
  readonly every?: string;
  readonly open?: Variable<Name>;
  readonly high?: Variable<Name>;
  readonly low?: Variable<Name>;
  readonly close?: Variable<Name>;
  /** One column of trades, in place of the four. */
  readonly price?: Variable<Name>;
}

export interface PlotRequest {
  readonly kind: PlotKind;
  readonly columns: readonly Variable[];
  readonly options: PlotOptions;
}

/** A Vega-Lite specification: plain JSON, with its data inline. */
export type VegaLiteSpec = Record<string, unknown>;

export interface TextOptions extends RunOptions {
  /** In characters. The default is the terminal's, up to 100. */
  readonly width?: number;
  /** The lines of a scatter or line plot. The default is 16. */
  readonly height?: number;
}
