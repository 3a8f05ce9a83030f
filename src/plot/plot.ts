// `frame.plot`. All that computes or draws is loaded when a result is first asked for.
import { host } from '#host';
import { isPlainObject } from '../../grammar/value.js';
import type { DataFrame } from '../frame/data-frame.js';
import { asOgiveError } from '../session/failures.js';
import type { RunOptions } from '../session/task.js';
import type { COMMON_OPTIONS, GRAMMARS } from './grammar.js';
import type * as Outputs from './outputs.js';
import {
  PLOT_KINDS,
  type PlotKind,
  type PlotOptions,
  type PlotRequest,
  type TextOptions,
  type Variable,
  type VegaLiteSpec,
} from './request.js';

type Options<Kind extends PlotKind, Name extends string> = Pick<
  PlotOptions<Name>,
  (typeof COMMON_OPTIONS)[number] | (typeof GRAMMARS)[Kind]['options'][number]
>;

/** A lazy plot. Each result method runs the frame afresh. */
export class Plot {
  readonly #frame: DataFrame;
  readonly #request: PlotRequest;

  /** @internal */
  constructor(frame: DataFrame, request: PlotRequest) {
    this.#frame = frame;
    this.#request = request;
  }

  /** The Vega-Lite specification. It holds bins, summaries or a sample, and never all the rows of a large frame. */
  toSpec(options: RunOptions = {}): Promise<VegaLiteSpec> {
    return withOutputs(({ specOf }) => specOf(this.#frame, this.#request, options));
  }

  /** A standalone picture. It needs the packages vega and vega-lite. */
  toSVG(options: RunOptions = {}): Promise<string> {
    return withOutputs(({ svgOf }) => svgOf(this.#frame, this.#request, options));
  }

  /** The plot in characters, for a histogram or a bar, line, scatter or box plot. */
  toText(options: TextOptions = {}): Promise<string> {
    return withOutputs(({ textOf }) => textOf(this.#frame, this.#request, options));
  }

  /** Prints `toText()`. */
  async show(options: TextOptions = {}): Promise<void> {
    host.terminal.print(await this.toText(options));
  }

  /** Writes a picture (`.svg`), a page that holds it (`.html`) or the specification (`.json`). */
  write(path: string | URL, options: RunOptions = {}): Promise<void> {
    return withOutputs(({ writePlot }) => writePlot(this.#frame, this.#request, path, options));
  }

  /** @internal What Deno's Jupyter kernel shows. */
  [Symbol.for('Jupyter.display')](): Promise<Record<string, unknown>> {
    return withOutputs(({ notebookBundle }) => notebookBundle(this.#frame, this.#request));
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Plot (${this.#request.kind}, lazy): await its show(), write('plot.svg'), toSVG() or toSpec()`;
  }
}

async function withOutputs<Result>(work: (outputs: typeof Outputs) => Promise<Result>): Promise<Result> {
  try {
    return await work(await import('./outputs.js'));
  } catch (error) {
    throw asOgiveError(error);
  }
}

/** The kinds of plot. Each takes columns, as names or expressions, and then options. */
export interface Plots<Name extends string = string> {
  /** Counts in bins. `fit` lays a fitted distribution over them. */
  histogram(x: Variable<Name>, options?: Options<'histogram', Name>): Plot;
  /** The share of the values at or below each one. `fit` adds a fitted distribution. */
  ecdf(x: Variable<Name>, options?: Options<'ecdf', Name>): Plot;
  /** A Gaussian kernel density estimate. */
  density(x: Variable<Name>, options?: Options<'density', Name>): Plot;
  /** Quartiles, whiskers within 1.5 IQR, and outliers. */
  box(x: Variable<Name>, options?: Options<'box', Name>): Plot;
  /** A mirrored density with the quartiles inside. */
  violin(x: Variable<Name>, options?: Options<'violin', Name>): Plot;
  /** Quantiles against those of a fitted distribution, by default the normal. */
  qq(x: Variable<Name>, options?: Options<'qq', Name>): Plot;
  /** Points, from a sample if there are many. `fit` adds the least-squares line of all the rows. */
  scatter(x: Variable<Name>, y: Variable<Name>, options?: Options<'scatter', Name>): Plot;
  /** One or more columns along `x`. */
  line(x: Variable<Name>, y: Variable<Name> | readonly Variable<Name>[], options?: Options<'line', Name>): Plot;
  /** The number of rows in each category, or the sum of `y`. */
  bar(x: Variable<Name>, options?: Options<'bar', Name>): Plot;
  bar(x: Variable<Name>, y: Variable<Name>, options?: Options<'bar', Name>): Plot;
  /** Bars from the largest down, with their cumulative share. */
  pareto(x: Variable<Name>, options?: Options<'pareto', Name>): Plot;
  pareto(x: Variable<Name>, y: Variable<Name>, options?: Options<'pareto', Name>): Plot;
  /** The correlations of the numeric columns. */
  heatmap(options?: Pick<PlotOptions, (typeof COMMON_OPTIONS)[number]>): Plot;
  /** The number of rows in each cell, or the mean of `value`. Numbers and times are binned. */
  heatmap(x: Variable<Name>, y: Variable<Name>, options?: Options<'heatmap', Name>): Plot;
  heatmap(x: Variable<Name>, y: Variable<Name>, value: Variable<Name>, options?: Options<'heatmap', Name>): Plot;
  /** A scatter plot for each pair of columns, by default the numeric ones, with histograms on the diagonal. */
  pairs(options?: Options<'pairs', Name>): Plot;
  pairs(columns: readonly Variable<Name>[], options?: Options<'pairs', Name>): Plot;
  /** Prices over time, from columns named open, high, low and close unless the options name others. */
  candlestick(time: Variable<Name>, options?: Options<'candlestick', Name>): Plot;
}

export function plotsOf(frame: DataFrame): Plots {
  const methods = PLOT_KINDS.map((kind) => [kind, (...args: unknown[]) => new Plot(frame, requestOf(kind, args))]);
  return Object.fromEntries(methods) as Plots;
}

function requestOf(kind: PlotKind, args: readonly unknown[]): PlotRequest {
  const given = args.filter((each) => each !== undefined);
  const last = given.at(-1);
  const hasOptions = isPlainObject(last);
  const columns = (hasOptions ? given.slice(0, -1) : given).flat() as Variable[];
  return { kind, columns, options: hasOptions ? { ...last } : {} };
}
