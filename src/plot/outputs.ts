// The results of a plot: a specification, a picture, text or a file.
import { host } from '#host';
import { encodeText } from '../../exec/columns/utf8.js';
import { OgiveError } from '../../grammar/errors.js';
import { escapeControls, truncate } from '../display/text.js';
import { wholeNumber } from '../frame/checks.js';
import type { DataFrame } from '../frame/data-frame.js';
import { escapeHtml } from '../io/markup.js';
import { writeFile } from '../io/output.js';
import { checkRunOptions } from '../session/options.js';
import type { RunOptions } from '../session/task.js';
import { type Job, labelOf } from './columns.js';
import { checkRequest, GRAMMARS } from './grammar.js';
import { bar } from './kinds/bar.js';
import { box, violin } from './kinds/box.js';
import { candlestick } from './kinds/candlestick.js';
import { density } from './kinds/density.js';
import { ecdf } from './kinds/ecdf.js';
import { heatmap } from './kinds/heatmap.js';
import { histogram } from './kinds/histogram.js';
import { line } from './kinds/line.js';
import { pairs } from './kinds/pairs.js';
import { pareto } from './kinds/pareto.js';
import { qq } from './kinds/qq.js';
import { scatter } from './kinds/scatter.js';
import { loadRenderer } from './render.js';
import type { PlotKind, PlotRequest, TextOptions, VegaLiteSpec } from './request.js';
import { type Chart, finishSpec } from './spec.js';

// biome-ignore format: one kind to a line reads no better
const KINDS: Readonly<Record<PlotKind, (job: Job) => Promise<Chart>>> = {
  histogram, ecdf, density, box, violin, qq, scatter, line, bar, pareto, heatmap, pairs, candlestick,
};

const TEXT_WIDTH = { least: 20, usual: 80, most: 100 };
const TEXT_HEIGHT = 16;

export async function specOf(frame: DataFrame, request: PlotRequest, run: RunOptions): Promise<VegaLiteSpec> {
  checkRequest(request);
  checkRunOptions(run, 'A plot');
  const job = { ...request, frame, run, isText: false };
  return finishSpec(await KINDS[job.kind](job), job);
}

export async function svgOf(frame: DataFrame, request: PlotRequest, run: RunOptions): Promise<string> {
  const render = await loadRenderer();
  const svg = await render(await specOf(frame, request, run));
  return svg.replace(
    /^<svg([^>]*)>/,
    (_, attributes) => `<svg${attributes} role="img"><title>${escapeHtml(nameOf(request))}</title>`,
  );
}

function nameOf({ kind, columns, options }: PlotRequest): string {
  const subject = columns.length > 0 ? ` of ${columns.map(labelOf).join(', ')}` : '';
  return escapeControls(options.title ?? kind + subject);
}

export async function textOf(frame: DataFrame, request: PlotRequest, options: TextOptions): Promise<string> {
  checkRequest(request);
  checkRunOptions(options, 'show', ['width', 'height']);
  const {
    kind,
    options: { title },
  } = request;
  if (!GRAMMARS[kind].hasText) {
    throw new OgiveError('bind', `${kind} is not drawn as text. Use write('${kind}.svg') or toSVG().`);
  }
  const usual = Math.max(TEXT_WIDTH.least, Math.min(host.terminal.width() ?? TEXT_WIDTH.usual, TEXT_WIDTH.most));
  const { width = usual, height = TEXT_HEIGHT, ...run } = options;
  const size = { width: wholeNumber('width', width, TEXT_WIDTH.least), height: wholeNumber('height', height, 2) };
  const { text, notes } = await KINDS[kind]({ ...request, frame, run, isText: true });
  const lines = [...(title ? [escapeControls(title)] : []), ...text!(size)].map((each) =>
    truncate(each.trimEnd(), width),
  );
  return [...lines, ...notes].join('\n');
}

export async function writePlot(
  frame: DataFrame,
  request: PlotRequest,
  target: string | URL,
  run: RunOptions,
): Promise<void> {
  const path = String(target);
  const extension = /\.(svg|html?|json)$/i.exec(path)?.[1].toLowerCase();
  if (!extension) throw new OgiveError('bind', `Cannot write '${path}': a plot is written as .svg, .html or .json.`);
  const content =
    extension === 'json' ? JSON.stringify(await specOf(frame, request, run)) : await svgOf(frame, request, run);
  const text = extension.startsWith('htm') ? pageOf(content, nameOf(request)) : `${content}\n`;
  await frame.session.run({ signal: run.signal }, ({ access, context }) =>
    writeFile(path, [encodeText(text)], access, context),
  );
}

/** It holds no script, and needs no network. */
function pageOf(svg: string, title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>svg { display: block; max-width: 100%; height: auto; margin: 2rem auto }</style>
${svg}
</html>
`;
}

/** Without vega, the notebook is given the specification to draw, under the media types of both recent versions. */
export async function notebookBundle(frame: DataFrame, request: PlotRequest): Promise<Record<string, unknown>> {
  const canDraw = await loadRenderer().then(
    () => true,
    () => false,
  );
  if (canDraw) return { 'image/svg+xml': await svgOf(frame, request, {}), 'text/plain': nameOf(request) };
  const spec = await specOf(frame, request, {});
  return {
    'application/vnd.vegalite.v5+json': spec,
    'application/vnd.vegalite.v6+json': spec,
    'text/plain': nameOf(request),
  };
}
