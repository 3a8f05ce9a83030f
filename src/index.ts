export { type ErrorCode, OgiveError } from '../grammar/errors.js';
export { DataFrame } from './frame/data-frame.js';
export type { ResultOptions, WriteOptions } from './frame/results.js';
export type { FunctionOptions, Reducer } from './javascript/functions.js';
export { Database, type ExecResult, type TableData } from './session/database.js';
export { from, read, sql } from './session/default-database.js';
export type { ShowOptions } from './session/options.js';
export type { DatabaseOptions } from './session/settings.js';
export type { RunOptions } from './session/task.js';
