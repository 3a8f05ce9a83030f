import { parseType } from '../../grammar/parse.js';
import { resolveType } from '../../planner/binder/type-names.js';
import type { SqlType } from '../../planner/types.js';

/** The type that an option names in text. */
export function typeNamed(name: string): SqlType {
  return resolveType(parseType(name), new Map());
}
