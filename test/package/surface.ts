// Everything that a user's code or SQL can name, as lines of text.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInFunctions } from '../../exec/functions/registry.js';
import { returnText } from '../../scripts/function-types/returns.js';
import * as ogive from '../../src/index.js';
import { TABLE_FUNCTIONS } from '../../src/session/catalog.js';
import { ROOT, runNode } from '../docs/project.js';

const INTERNAL = new Set(['constructor', 'session', 'buildQuery']);

function membersOf(value: object): string[] {
  if (value === Object.prototype || value === Function.prototype) return [];
  return [...Object.getOwnPropertyNames(value), ...membersOf(Object.getPrototypeOf(value))];
}

/** The members that the declarations have, since the rest are internal. */
function members(owner: string, value: object, declared: ReadonlySet<string>) {
  const names = membersOf(value).filter((name) => declared.has(name) && !INTERNAL.has(name));
  return names.map((name) => `${owner}.${name}`);
}

function library(declarations: string) {
  const declared = new Set(declarations.match(/(?<=^\s+(?:readonly |get )?)\w+(?=[(<:?])/gm));
  const frame = ogive.from([{ x: 1 }]);
  const objects = {
    Database: new ogive.Database(),
    DataFrame: frame,
    groupBy: frame.groupBy('x'),
    plot: frame.plot,
    Plot: frame.plot.histogram('x'),
    Expr: ogive.col('x'),
    when: ogive.when(ogive.lit(true)).then(1),
    cols: ogive.cols,
    fn: ogive.fn,
    OgiveError: new ogive.OgiveError('data', ''),
  };
  const asExpression = new Set(membersOf(objects.Expr));
  const ownToCase = new Set([...declared].filter((name) => !asExpression.has(name)));
  const types = readFileSync(join(ROOT, 'dist/types/src/index.d.ts'), 'utf8').match(/(?<=\{)[^}]+/g);
  return [
    ...Object.keys(ogive).map((name) => `export ${name}`),
    ...types.flatMap((list) => list.match(/\w+(?=\s*(,|$))/g)).map((name) => `declare ${name}`),
    ...Object.entries(objects).flatMap(([owner, value]) => members(owner, value, owner === 'when' ? ownToCase : declared)),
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

export async function surface(declarations: string) {
  const functions = await ogive.sql<{ name: string }>`SELECT name FROM ogive_functions()`.toArray();
  const { stdout: help } = await runNode(['dist/node/cli.js', '--help'], ROOT);
  const flags = help.match(/(?<=^ +(?:-\w, )?)--?[a-z][\w-]*/gm) ?? [];
  const lines = [
    ...library(declarations),
    ...functions.flatMap(({ name }) => functionLines(name)),
    ...TABLE_FUNCTIONS.map((name) => `table ${name}`),
    ...flags.map((flag) => `flag ${flag}`),
  ];
  return [...new Set(lines)].sort();
}
