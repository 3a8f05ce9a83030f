// From layers to a Vega-Lite specification, and the look that all plots share.
import { escapeControls } from '../display/text.js';
import { isTime, isWhole, type Job } from './columns.js';
import type { Data, Keyed, Measure } from './data.js';
import { evenEdges } from './numbers.js';
import type { VegaLiteSpec } from './request.js';

export type Part = Record<string, unknown>;

export interface Layer {
  readonly rows: readonly (Keyed & object)[];
  readonly mark: Part;
  readonly encoding: Part;
}

export type Size = Readonly<{ width: number; height: number }>;

/** What a kind of plot gives. */
export interface Chart {
  /** The specification, without its title and look. */
  readonly body: Part;
  /** Lines under the title: what was left out, sampled or fitted. */
  readonly notes: readonly string[];
  readonly text?: (size: Size) => string[];
}

/** Okabe and Ito's colours (2008), which stay distinct under the common kinds of colour blindness. */
export const PALETTE = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#f0e442', '#000000'];
export const [BLUE, ORANGE, , VERMILION] = PALETTE;
export const INK = '#222222';

const WHOLE: Size = { width: 480, height: 280 };
const PANEL: Size = { width: 240, height: 170 };

const CONFIG = {
  // Vega-Lite would build each mark's spoken description as an expression, out of the labels.
  aria: false,
  font: 'Helvetica, Arial, sans-serif',
  view: { stroke: null },
  mark: { color: BLUE },
  axis: { gridColor: '#ebebeb', labelFontSize: 11, titleFontSize: 12, titleFontWeight: 'normal', titlePadding: 8 },
  legend: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: 'normal', symbolOpacity: 1, gradientOpacity: 1 },
  title: { anchor: 'start', fontSize: 14, subtitleColor: '#555555', subtitleFontSize: 11, offset: 10 },
};

export function finishSpec({ body, notes }: Chart, { options: { title } }: Job): VegaLiteSpec {
  const small = { fontSize: 11, fontWeight: 'normal', color: '#555555' };
  const heading = title ? { text: escapeControls(title), subtitle: notes } : { text: notes, ...small };
  const spec = {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    title: title || notes.length > 0 ? heading : undefined,
    background: 'white',
    padding: 10,
    ...body,
    config: CONFIG,
  };
  // This drops what is undefined, and shares nothing with the next specification.
  return JSON.parse(JSON.stringify(spec)) as VegaLiteSpec;
}

/** The layers in one panel, or in one for each facet, on shared scales. */
export function panels(job: Job, data: Data, layers: readonly Layer[], size: Partial<Size> = {}): Part {
  const { facet: facets } = data.levels;
  const usual = { ...(facets ? PANEL : WHOLE), ...size };
  const { width = usual.width, height = usual.height } = job.options;
  if (!facets) return { width, height, layer: layers.map(layerSpec) };
  const concat = facets.map((facet) => ({
    title: {
      text: facetTitle(data, facet),
      anchor: 'middle',
      fontSize: 12,
      fontWeight: 'normal',
      limit: 1.5 * width,
      offset: 4,
    },
    width,
    height,
    layer: layers.map((layer) => layerSpec({ ...layer, rows: layer.rows.filter((row) => row.facet === facet) })),
  }));
  const columns = facets.length === 4 ? 2 : Math.max(3, Math.ceil(Math.sqrt(facets.length)));
  return { columns, concat, resolve: { scale: { x: 'shared', y: 'shared' } } };
}

function facetTitle({ columns }: Data, facet: string): string {
  return `${columns.facet.label} = ${facet}`;
}

export function layerSpec({ rows, mark, encoding }: Layer): Part {
  if (mark.type !== 'line' && mark.type !== 'area') return { data: { values: rows }, mark, encoding };
  // Vega looks paths up by their category in a plain object, and loses `__proto__` unless the key has a second part.
  const values = rows.map((row) => ({ path: 0, ...row }));
  return { data: { values }, mark, encoding: { detail: { field: 'path' }, ...encoding } };
}

/** The title of an axis: the user's, or else the usual one. */
export function axisTitle({ options }: Job, axis: 'x' | 'y', usual: string): string {
  return escapeControls(options[`${axis}Label`] ?? usual);
}

/** A position along a measure. */
export function along(field: string, measure: Measure, title: string | null, scale: Part = {}): Part {
  const { type, isLog, min, max } = measure;
  if (isTime(type)) {
    // The values are already on the right clock, so the viewer's time zone must not move them.
    const axis = { tickCount: 6, format: type.kind === 'time' ? '%H:%M:%S' : undefined };
    return {
      field,
      type: 'temporal',
      title: title === measure.label ? title + periodOf(measure) : title,
      scale: { type: 'utc', ...scale },
      axis,
    };
  }
  const around = min === max ? { domain: evenEdges(measure, 1) } : {};
  // Years would otherwise get a comma.
  const whole = isWhole(type) && !isLog && Math.max(-min, max) < 10_000 ? { format: 'd', tickMinStep: 1 } : {};
  const axis = isLog ? { tickCount: 5, labelOverlap: true, labelSeparation: 6 } : { tickCount: 6, ...whole };
  return {
    field,
    type: 'quantitative',
    title,
    scale: { ...(isLog ? { type: 'log', nice: false } : { zero: false }), ...around, ...scale },
    axis,
    stack: null,
  };
}

/** Ticks name a year, month or day only where one begins, so the title names the shortest that holds all the data. */
function periodOf({ type, min, max }: Measure): string {
  const [first, last] = [min, max].map((time) => new Date(time).toISOString().split('T')[0]);
  const shared = [undefined, -3, -6].map((end) => first.slice(0, end)).find((period) => last.startsWith(period));
  return shared === undefined || type.kind === 'time' ? '' : ` (${shared})`;
}

/** A position along an amount, which starts from zero. */
export function amount(field: string, title: string, others: Part = {}): Part {
  return { field, type: 'quantitative', title, stack: null, axis: { tickCount: 6 }, ...others };
}

/** A position within a category. Left to sort it, Vega-Lite would write the labels into an expression. */
export function within(field: string, type: 'nominal' | 'quantitative', domain: readonly unknown[]): Part {
  return { field, type, scale: { domain }, sort: 'ascending' };
}

export function among(field: string, levels: readonly string[], title: string | null, axis: Part | null = {}): Part {
  return { field, type: 'nominal', title, scale: { domain: levels }, axis };
}

/** Labels along the x axis lie flat if they have room. */
export function slant(levels: readonly string[], width: number): Part {
  const longest = levels.reduce((most, level) => Math.max(most, level.length), 0);
  return { labelAngle: (longest * 6.5 + 4) * levels.length > width ? -45 : 0, labelOverlap: levels.length > 60 };
}

export function panelWidth({ options }: Job, { levels }: Data): number {
  return options.width ?? (levels.facet ? PANEL : WHOLE).width;
}

/** The colour of each category, or `plain` if there are none. */
export function colors({ levels: { color: domain }, columns }: Data, plain = BLUE): Part {
  if (!domain) return { value: plain };
  const range = domain.length > PALETTE.length ? { scheme: 'viridis' } : { range: PALETTE.slice(0, domain.length) };
  return { field: 'color', type: 'nominal', title: columns.color.label, scale: { domain, ...range } };
}
