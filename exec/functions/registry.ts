import { aggregateFunctions } from './aggregate/index.js';
import type { FunctionRegistry, SqlFunction } from './definition.js';
import { scalarFunctions } from './scalar/index.js';
import { randomAtFunction } from './scalar/random-at.js';
import { statisticsFunctions } from './statistics/index.js';
import { windowFunctions } from './window/index.js';

/** A registry of these functions, which falls back on `parent` for other names. */
export function createRegistry(functions: readonly SqlFunction[], parent?: FunctionRegistry): FunctionRegistry {
  const byName = new Map<string, SqlFunction>();
  for (const definition of functions) {
    for (const name of [definition.name, ...(definition.aliases ?? [])]) byName.set(name, definition);
  }
  return {
    find: (name) => byName.get(name) ?? parent?.find(name),
    names: () => [...byName.keys(), ...(parent?.names() ?? [])],
    all: () => [...(parent?.all() ?? []), ...functions],
  };
}

export const builtInFunctions: FunctionRegistry = createRegistry([
  ...scalarFunctions,
  randomAtFunction,
  ...aggregateFunctions,
  ...windowFunctions,
  ...statisticsFunctions,
]);
