// Checks of the options that the public methods take.
import { host } from '#host';
import { OgiveError } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { FormatOptions } from '../io/format.js';
import { choiceOption, invalidOption } from '../io/options.js';
import type { RunOptions } from './task.js';

export interface ShowOptions extends RunOptions {
  /** The middle of a longer result is left out. The default is 40. */
  readonly maxRows?: number;
  /** In characters. The default is the terminal's, or 120 where output does not go to one. */
  readonly width?: number;
}

const DEFAULT_ROWS = 40;
const DEFAULT_WIDTH = 120;

/** A misspelt option is refused, since ignoring `acess` would leave the door open. */
export function checkOptions(options: unknown, known: readonly string[], user: string): void {
  if (typeof options !== 'object' || options === null) {
    throw new OgiveError('type', `The options of ${user} must be an object.`);
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) {
      throw new OgiveError('bind', `${user} has no option "${name}".${didYouMean(name, known)}`);
    }
  }
}

export function checkRunOptions(options: unknown, method: string, others: readonly string[] = []): void {
  checkOptions(options, ['signal', 'onProgress', ...others], method);
}

export function checkValueOptions(options: object, method: string): void {
  checkRunOptions(options, method, ['bigint', 'decimal', 'temporal']);
  checkValueChoices(options);
}

export function checkValueChoices(options: object): void {
  choiceOption(options as FormatOptions, 'decimal', ['number', 'string']);
  choiceOption(options as FormatOptions, 'temporal', ['date', 'string']);
}

/** The format checks its own. */
export function splitOptions(options: RunOptions & FormatOptions): { run: RunOptions; format: FormatOptions } {
  if (typeof options !== 'object' || options === null) throw new OgiveError('type', 'Options are given as an object.');
  const { signal, onProgress, ...format } = options;
  return { run: { signal, onProgress }, format };
}

export function showOptions(given: ShowOptions | number): RunOptions & { maxRows: number; width: number } {
  const options = typeof given === 'number' ? { maxRows: given } : given;
  checkRunOptions(options, 'show', ['maxRows', 'width']);
  const { maxRows = DEFAULT_ROWS, width = host.terminal.width() ?? DEFAULT_WIDTH } = options;
  if (typeof maxRows !== 'number' || !(maxRows >= 0)) throw invalidOption('maxRows', 'a number that is not negative');
  if (typeof width !== 'number' || !(width >= 1)) throw invalidOption('width', 'a number from 1');
  return { ...options, maxRows: Math.floor(maxRows), width: Math.floor(width) };
}
