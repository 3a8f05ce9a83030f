// SVG by way of vega and vega-lite, which are optional.
import { expressionInterpreter } from 'vega-interpreter';
import type { TopLevelSpec } from 'vega-lite';
import { canGenerateCode } from '../../exec/runtime/specialise.js';
import { OgiveError } from '../../grammar/errors.js';
import type { VegaLiteSpec } from './request.js';

export type Renderer = (spec: VegaLiteSpec) => Promise<string>;

export async function loadRenderer(): Promise<Renderer> {
  // Bundlers let an import fail at run time, and not in the build, only if it is awaited directly within a try.
  try {
    const vega = await import('vega');
    const { compile } = await import('vega-lite');
    return async (spec) => {
      const logger = vega.logger(vega.Error);
      const failures: unknown[] = [];
      // Vega reports a failure to its logger, and goes on to draw what it can.
      logger.error = (...details) => (failures.push(details[0]), logger);
      const compiled = compile(spec as unknown as TopLevelSpec, { logger }).spec;
      // Vega compiles its expressions, unless it is given their trees and an interpreter.
      const expr = canGenerateCode() ? undefined : expressionInterpreter;
      const runtime = vega.parse(compiled, undefined, { ast: expr !== undefined });
      const view = new vega.View(runtime, { renderer: 'none', logger, expr });
      try {
        const svg = await view.toSVG();
        if (failures.length > 0) throw new OgiveError('data', `Vega could not draw the plot: ${String(failures[0])}`);
        return svg;
      } finally {
        view.finalize();
      }
    };
  } catch (cause) {
    const advice = 'Run `npm install vega vega-lite@~6.4`. toSpec() and show() work without them.';
    throw new OgiveError('io', `Drawing a picture needs the packages vega and vega-lite. ${advice}`, { cause });
  }
}
