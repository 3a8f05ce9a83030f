// Reading JSON that is held as text. Parts are cut out of the text, so that a 64-bit integer keeps its digits.
import { BIGINT, BOOLEAN, listOf, type SqlType, VARCHAR } from '../../../../planner/types.js';
import type { Value } from '../../../../planner/values.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid, remembered } from '../arguments.js';

/** The key of an object, or a position in an array, which counts from the end if it is negative. */
type Step = string | number;

const STEP = /\.(?:"([^"]*)"|([^.["*]+))|\[(?:#(?=-))?(-?\d+)\]/gy;

/** `$.a[0]`, the JSON pointer `/a/0`, or else one key. */
function parsePath(path: string): Step[] {
  if (path.startsWith('/')) {
    const [, ...keys] = path.split('/');
    return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  }
  if (!path.startsWith('$')) return path === '' ? [] : [path];
  const steps = Array.from(path.slice(1).matchAll(STEP));
  if (steps.map(([step]) => step).join('') !== path.slice(1)) {
    invalid(`'${path}' is not a JSON path such as '$.items[0].name'. Wildcards are not offered.`);
  }
  return steps.map(([, quoted, key = quoted, position]) => key ?? Number(position));
}

function isValid(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Where the string that opens at `start` closes. */
function closingQuote(json: string, start: number): number {
  let at = start + 1;
  while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at;
}

/** The elements of a valid array, or by turns the keys and values of a valid object. */
function partsOf(json: string): string[] {
  const parts: string[] = [];
  for (let at = 1, start = 1, depth = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = closingQuote(json, at);
    else if (character === '[' || character === '{') depth++;
    else if (depth > 0) depth -= Number(character === ']' || character === '}');
    else if (',:]}'.includes(character)) {
      parts.push(json.slice(start, at).trim());
      start = at + 1;
    }
  }
  return parts[0] === '' ? [] : parts;
}

function withoutSpaces(json: string): string {
  if (json[0] !== '[' && json[0] !== '{') return json;
  let result = '';
  for (let at = 0; at < json.length; at++) {
    const start = at;
    if (json[at] === '"') at = closingQuote(json, at);
    if (json[start] > ' ') result += json.slice(start, at + 1);
  }
  return result;
}

function unquoted(json: string): string {
  return json.includes('\\') ? (JSON.parse(json) as string) : json.slice(1, -1);
}

function keysOf(parts: readonly string[]): string[] {
  return parts.filter((_, position) => position % 2 === 0).map(unquoted);
}

function childOf(json: string, step: Step, isPointer: boolean): string | undefined {
  if (json[0] === '[' && (typeof step === 'number' || (isPointer && /^\d+$/.test(step)))) {
    return partsOf(json).at(Number(step));
  }
  if (json[0] !== '{' || typeof step === 'number') return undefined;
  const parts = partsOf(json);
  const position = keysOf(parts).indexOf(step);
  return position < 0 ? undefined : parts[2 * position + 1];
}

const LONGEST_SHOWN = 60;

function find(text: string, steps: readonly Step[], isPointer: boolean): string | undefined {
  if (!isValid(text)) invalid(`'${text.slice(0, LONGEST_SHOWN)}' is not valid JSON. json_valid finds such values.`);
  let json: string | undefined = text.trim();
  for (const step of steps) json &&= childOf(json, step, isPointer);
  return json;
}

/** A form for each list of arguments that may follow the JSON. A part that is not there gives NULL. */
function reading(paths: readonly SqlType[][], returns: SqlType, read: (json: string) => Value): ScalarOverload[] {
  return paths.map((path) => ({
    args: [VARCHAR, ...path],
    returns,
    prepareRow() {
      const stepsOf = remembered(parsePath);
      return (text: string, place: string | number | bigint = '$') => {
        const isText = typeof place === 'string';
        const json = find(text, isText ? stepsOf(place) : [Number(place)], isText && place.startsWith('/'));
        return json === undefined ? null : read(json);
      };
    },
  }));
}

function asText(json: string): string | null {
  if (json === 'null') return null;
  return json[0] === '"' ? unquoted(json) : withoutSpaces(json);
}

const PATH_OR_POSITION = [[VARCHAR], [BIGINT]];
const OPTIONAL_PATH = [[], [VARCHAR]];
const ORDER = `'{"id": 7, "items": ["tea", "milk"]}'`;

export const jsonFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'json_extract_string',
    parameters: ['json', 'path'],
    description:
      'The part of a JSON text at a key, a position from 0 or a path, as plain text. Also written `json ->> path`.',
    example: { sql: `json_extract_string(${ORDER}, '$.items[0]')`, result: 'tea' },
    overloads: reading(PATH_OR_POSITION, VARCHAR, asText),
  }),
  scalar({
    name: 'json_extract',
    parameters: ['json', 'path'],
    description: 'The same part as JSON text, in which a string keeps its quotes.',
    example: { sql: `json_extract(${ORDER}, 'items')`, result: '["tea","milk"]' },
    overloads: reading(PATH_OR_POSITION, VARCHAR, withoutSpaces),
  }),
  scalar({
    name: 'json_array_length',
    parameters: ['json', 'path'],
    description: 'The number of elements of a JSON array, and 0 for any other value.',
    example: { sql: `json_array_length(${ORDER}, '$.items')`, result: '2' },
    overloads: reading(OPTIONAL_PATH, BIGINT, (json) => (json[0] === '[' ? partsOf(json).length : 0)),
  }),
  scalar({
    name: 'json_keys',
    parameters: ['json', 'path'],
    description: 'The keys of a JSON object, and none for any other value.',
    example: { sql: `json_keys(${ORDER})`, result: '[id, items]' },
    overloads: reading(OPTIONAL_PATH, listOf(VARCHAR), (json) => (json[0] === '{' ? keysOf(partsOf(json)) : [])),
  }),
  scalar({
    name: 'json_valid',
    parameters: ['text'],
    description: 'Whether a text is JSON.',
    example: { sql: "json_valid('{id: 7}')", result: 'false' },
    overloads: [{ args: [VARCHAR], returns: BOOLEAN, row: isValid }],
  }),
];
