import type { SqlFunction } from '../definition.js';

export const windowFunctions: readonly SqlFunction[] = [];
