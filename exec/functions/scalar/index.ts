import type { SqlFunction } from '../definition.js';

export const scalarFunctions: readonly SqlFunction[] = [];
