import type { SqlFunction } from '../definition.js';

export const statisticsFunctions: readonly SqlFunction[] = [];
