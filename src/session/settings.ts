// A database's options, and the settings that SET changes.
import { host } from '#host';
import { findTimeZone } from '../../exec/temporal/zone.js';
import { OgiveError, type Span } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { Settings } from '../../planner/catalog.js';
import { checkOptions } from './options.js';

export interface DatabaseOptions {
  /** The most threads that one query uses. The default is the number of cores. */
  readonly threads?: number;
  /** Bytes, or text such as `'2GB'`. SQL cannot raise it. The default is half of the machine's memory. */
  readonly memoryLimit?: number | string;
  /** An IANA name. The default is UTC, whatever the host's zone is. */
  readonly timezone?: string;
  /** Makes `random()` and sampling repeat. */
  readonly seed?: number;
  /** Receives each warning. By default they are printed where diagnostics go. */
  readonly onWarning?: (message: string) => void;
  /** What SQL may reach. `files` may be a list of folders. SQL cannot change this. */
  readonly access?: { readonly files?: boolean | readonly string[]; readonly network?: boolean };
}

const OPTION_NAMES = ['threads', 'memoryLimit', 'timezone', 'seed', 'onWarning', 'access'];

const DEFAULT_MEMORY_SHARE = 0.5;

export function initialSettings(options: DatabaseOptions): Settings {
  checkOptions(options, OPTION_NAMES, 'Database');
  const { threads, memoryLimit, timezone, onWarning } = options;
  if (onWarning !== undefined && typeof onWarning !== 'function') throw invalid('onWarning', 'a function', onWarning);
  return {
    integerDivision: false,
    defaultNullOrder: 'nulls_last',
    timezone: timezone === undefined ? 'UTC' : zoneName(timezone),
    threads: threads === undefined ? host.cores() : threadCount(threads),
    memoryLimit:
      memoryLimit === undefined ? Math.floor(host.totalMemory() * DEFAULT_MEMORY_SHARE) : byteCount(memoryLimit),
  };
}

interface Setting {
  readonly key: keyof Settings;
  readonly read: (value: unknown, options: DatabaseOptions) => Settings[keyof Settings];
}

const SETTINGS = new Map<string, Setting>([
  ['integer_division', { key: 'integerDivision', read: switchValue }],
  ['default_null_order', { key: 'defaultNullOrder', read: nullOrder }],
  ['timezone', { key: 'timezone', read: zoneName }],
  ['threads', { key: 'threads', read: permittedThreads }],
  ['memory_limit', { key: 'memoryLimit', read: permittedMemory }],
]);

/** The settings after SET, or after RESET when `value` is undefined. The seed is not one of them. */
export function withSetting(
  settings: Settings,
  options: DatabaseOptions,
  { name, value, at }: Readonly<{ name: string; value: unknown; at?: Span }>,
): Settings {
  const setting = SETTINGS.get(name.toLowerCase());
  if (!setting) {
    const names = [...SETTINGS.keys(), 'seed'];
    const hint = didYouMean(name, names) || ` The settings are ${names.join(', ')}.`;
    throw new OgiveError('bind', `There is no setting "${name}".${hint}`, { at });
  }
  const { key, read } = setting;
  return { ...settings, [key]: value === undefined ? initialSettings(options)[key] : read(value, options) };
}

export function seedValue(value: unknown): number {
  if (value === undefined) return Math.random();
  const seed = numberOf(value);
  if (!Number.isFinite(seed)) throw invalid('seed', 'a number', value);
  return seed;
}

function invalid(name: string, expected: string, value: unknown): OgiveError {
  return new OgiveError('bind', `${name} takes ${expected}, not ${shown(value)}.`);
}

function shown(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

function numberOf(value: unknown): number {
  const isNumeric =
    typeof value === 'number' || typeof value === 'bigint' || (typeof value === 'string' && value !== '');
  return isNumeric ? Number(value) : NaN;
}

function switchValue(value: unknown): boolean {
  const spelling = String(value).toLowerCase();
  if (['true', 'on', '1'].includes(spelling)) return true;
  if (['false', 'off', '0'].includes(spelling)) return false;
  throw invalid('integer_division', 'true or false', value);
}

const NULL_ORDERS = ['nulls_first', 'nulls_last', 'nulls_first_on_asc_last_on_desc'] as const;

function nullOrder(value: unknown): Settings['defaultNullOrder'] {
  const spelling = String(value).toLowerCase().replaceAll(' ', '_');
  const order = NULL_ORDERS.find((each) => each === spelling);
  if (!order) throw invalid('default_null_order', `one of ${NULL_ORDERS.join(', ')}`, value);
  return order;
}

function zoneName(value: unknown): string {
  const zone = typeof value === 'string' ? findTimeZone(value) : undefined;
  if (!zone) throw invalid('timezone', "an IANA name such as 'Europe/Warsaw'", value);
  return zone.name;
}

function threadCount(value: unknown): number {
  const count = numberOf(value);
  if (!Number.isInteger(count) || count < 1) throw invalid('threads', 'a whole number from 1', value);
  return count;
}

/** Threads cost memory that no account sees, so SQL cannot ask for more than the machine or the option has. */
function permittedThreads(value: unknown, options: DatabaseOptions): number {
  return Math.min(threadCount(value), Math.max(host.cores(), options.threads ?? 1));
}

const SIZE = /^\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgt])(i?)b?|b|bytes?)?\s*$/i;

function byteCount(value: unknown): number {
  const match = typeof value === 'string' ? SIZE.exec(value) : null;
  const power = match?.[2] ? 'kmgt'.indexOf(match[2].toLowerCase()) + 1 : 0;
  const bytes = match ? Number(match[1]) * (match[3] ? 1024 : 1000) ** power : numberOf(value);
  if (!(bytes >= 1)) throw invalid('The memory limit', "a number of bytes or a size such as '2GB'", value);
  return Math.floor(bytes);
}

function permittedMemory(value: unknown, { memoryLimit }: DatabaseOptions): number {
  const bytes = byteCount(value);
  if (memoryLimit === undefined || bytes <= byteCount(memoryLimit)) return bytes;
  throw new OgiveError(
    'denied',
    `SQL cannot raise memory_limit above the memoryLimit option, which is ${memoryLimit}.`,
  );
}
