import type { SqlFunction } from '../definition.js';

export const aggregateFunctions: readonly SqlFunction[] = [];
