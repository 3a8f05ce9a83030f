// Everything that a user's code or SQL can name, as lines of text.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInFunctions } from '../../exec/functions/registry.js';
import { returnText } from '../../scripts/function-types/returns.js';
import * as ogive from '../../src/index.js';
import { TABLE_FUNCTIONS } from '../../src/session/catalog.js';
import { ROOT, runNode } from '../docs/project.js';

export const declarationsOf = (module: string) => readFileSync(join(ROOT, `dist/types/${module}.d.ts`), 'utf8');

const frame = ogive.from([{ x: 1 }]);

/** What users hold, with the modules that declare it. A member that is not declared there is internal. */
export const OBJECTS: Record<string, [object, ...string[]]> = {
  Database: [new ogive.Database(), 'src/session/database'],
  DataFrame: [frame, 'src/frame/data-frame', 'src/frame/results'],
  groupBy: [frame.groupBy('x'), 'src/frame/groups'],
  plot: [frame.plot, 'src/plot/plot'],
  Plot: [frame.plot.histogram('x'), 'src/plot/plot'],
  Expr: [ogive.col('x'), 'src/frame/expression/expression', 'src/frame/expression/methods.generated'],
  When: [ogive.when(ogive.lit(true)), 'src/frame/expression/constructors'],
  Case: [ogive.when(ogive.lit(true)).then(1), 'src/frame/expression/constructors'],
  cols: [ogive.cols, 'src/frame/expression/selectors'],
  fn: [ogive.fn, 'src/frame/expression/functions.generated'],
  OgiveError: [new ogive.OgiveError('data', ''), 'grammar/errors'],
};

function library() {
  const members = Object.entries(OBJECTS).flatMap(([owner, [value, ...modules]]) => {
    const declared = modules.flatMap((module) =>
      declarationsOf(module).match(/(?<=^ {4}(?:readonly |get )?)\w+(?=[(<:?])/gm),
    );
    return declared.filter((name) => name in value && name !== 'constructor').map((name) => `${owner}.${name}`);
  });
  const declared = declarationsOf('src/index').match(/\w+(?=,| \})/g);
  return [
    ...Object.keys(ogive).map((name) => `export ${name}`),
    ...declared.map((name) => `declare ${name}`),
    ...members,
  ];
}

function functionLines(name: string) {
  const definition = builtInFunctions.find(name);
  if (definition?.name !== name) return [`sql ${name}`];
  const details = definition.overloads.flatMap((overload) => [
    ...Object.keys(overload.options ?? {}).map((option) => `(${option} =>)`),
    ...(returnText(definition, overload).match(/\w+(?=: )/g) ?? []).map((field) => `().${field}`),
  ]);
  return ['', ...details].map((detail) => `sql ${name}${detail}`);
}

export async function surface() {
  const functions = await ogive.sql<{ name: string }>`SELECT name FROM ogive_functions()`.toArray();
  const { stdout: help } = await runNode(['dist/node/cli.js', '--help'], ROOT);
  const flags = help.match(/(?<=^ +(?:-\w, )?)--?[a-z][\w-]*/gm) ?? [];
  const lines = [
    ...library(),
    ...functions.flatMap(({ name }) => functionLines(name)),
    ...TABLE_FUNCTIONS.map((name) => `table ${name}`),
    ...flags.map((flag) => `flag ${flag}`),
  ];
  return [...new Set(lines)].sort();
}
