// Matching in time proportional to the text. It backtracks as a RegExp does, but remembers each choice that it has
// tried at each position and never tries it again (the "bit state" method of RE2), so the answers are the same.
import { OgiveError } from '../../grammar/errors.js';
import { grown } from '../columns/grow.js';
import { canBeEmpty, type Match, type Pattern, type Repeat, type Search } from './pattern.js';

const MAX_INSTRUCTIONS = 100_000;
const MAX_MEMORY_BYTES = 2 ** 28;

const [CHARACTER, ASSERT, SPLIT, SAVE, ACCEPT] = [0, 1, 2, 3, 4];

/** Tests the text at a position. A set of characters remembers its answers for ASCII: 1 for yes and 2 for no. */
interface Test {
  readonly expression: RegExp;
  readonly ascii: Uint8Array;
}

interface Instruction {
  readonly operation: number;
  readonly test: Test | undefined;
  /** For SAVE, the position's place among the captures. For SPLIT, its number among the splits. */
  readonly slot: number;
  next: number;
  /** Where a SPLIT goes if `next` fails. */
  otherwise: number;
}

function tooLarge(): OgiveError {
  return new OgiveError('limit', 'The regular expression is too large, or too large for so long a text.');
}

/** Compiles from the end backwards, so that each instruction knows what follows it. */
class Program {
  readonly instructions: Instruction[] = [];
  readonly start: number;
  splitCount = 0;
  readonly #tests = new Map<string, Test>();

  constructor(pattern: Pattern) {
    this.start = this.#compile(pattern, this.#add(ACCEPT, 0));
  }

  #add(operation: number, next: number, slot = 0, test?: Test): number {
    if (this.instructions.length === MAX_INSTRUCTIONS) throw tooLarge();
    return this.instructions.push({ operation, test, slot, next, otherwise: 0 }) - 1;
  }

  #test(source: string, flags: string): Test {
    const key = `${flags} ${source}`;
    if (!this.#tests.has(key)) {
      this.#tests.set(key, { expression: new RegExp(source, flags), ascii: new Uint8Array(128) });
    }
    return this.#tests.get(key)!;
  }

  #split(first: number, second: number, isGreedy = true, at = this.#add(SPLIT, 0, this.splitCount++)): number {
    this.instructions[at].next = isGreedy ? first : second;
    this.instructions[at].otherwise = isGreedy ? second : first;
    return at;
  }

  #compile(pattern: Pattern, next: number): number {
    switch (pattern.kind) {
      case 'character':
        return this.#add(CHARACTER, next, 0, this.#test(pattern.source, pattern.ignoreCase ? 'iuy' : 'uy'));
      case 'assertion':
        return this.#add(ASSERT, next, 0, this.#test(pattern.source, 'uy'));
      case 'sequence':
        return pattern.parts.reduceRight((after, part) => this.#compile(part, after), next);
      case 'choice':
        return pattern.parts
          .map((part) => this.#compile(part, next))
          .reduceRight((rest, part) => this.#split(part, rest));
      case 'group': {
        const body = this.#compile(pattern.body, this.#add(SAVE, next, pattern.number * 2 + 1));
        return this.#add(SAVE, body, pattern.number * 2);
      }
      case 'repeat':
        return this.#repeat(pattern, next);
      default:
        throw new Error('Look-around and back-references need a RegExp.');
    }
  }

  #repeat({ body, min, max, isGreedy }: Repeat, next: number): number {
    let entry = next;
    let required = min;
    if (max === Infinity) {
      const loop = this.#split(0, 0);
      const first = this.#compile(body, loop);
      this.#split(first, next, isGreedy, loop);
      // As in RE2, x* is (x+)? where x can be empty, so that an empty x is preferred to none.
      if (min > 0) entry = first;
      else entry = canBeEmpty(body) ? this.#split(first, next, isGreedy) : loop;
      required--;
    } else {
      for (let count = min; count < max; count++) entry = this.#split(this.#compile(body, entry), next, isGreedy);
    }
    // An empty body adds no instructions, so nested repeats of it would escape the limit on their number.
    for (let before = -1; required > 0 && entry !== before; required--) {
      [before, entry] = [entry, this.#compile(body, entry)];
    }
    return entry;
  }
}

function passes({ expression }: Test, text: string, at: number): boolean {
  expression.lastIndex = at;
  return expression.test(text);
}

export function widthAt(text: string, at: number): number {
  return (text.charCodeAt(at) & 0xfc00) === 0xd800 ? 2 : 1;
}

function matchesCharacter(test: Test, text: string, at: number): boolean {
  if (at >= text.length) return false;
  const unit = text.charCodeAt(at);
  if (unit >= 128) return passes(test, text, at);
  if (test.ascii[unit] === 0) test.ascii[unit] = passes(test, text, at) ? 1 : 2;
  return test.ascii[unit] === 1;
}

export class LinearMatcher {
  readonly #program: Program;
  readonly #bytesPerPosition: number;
  readonly #captures: Int32Array;
  /** A bit for each split at each position. */
  #tried = new Uint8Array(0);
  /** Pairs of an instruction and a position to go back to. A negative instruction restores a capture. */
  #stack = new Int32Array(256);

  constructor(pattern: Pattern, groupCount: number) {
    this.#program = new Program({ kind: 'group', number: 0, body: pattern });
    this.#bytesPerPosition = Math.ceil(this.#program.splitCount / 8);
    this.#captures = new Int32Array(2 * (groupCount + 1));
  }

  /** Only the latest search may be used. */
  searchIn(text: string): Search {
    const width = this.#bytesPerPosition;
    const size = (text.length + 1) * width;
    if (size > MAX_MEMORY_BYTES) throw tooLarge();
    this.#tried = grown(this.#tried, size).fill(0, 0, size);
    return (from) => {
      // What was tried beyond the last match's end has failed, and would again. At its end, it may have led to that match.
      this.#tried.fill(0, from * width, (from + 1) * width);
      this.#captures.fill(-1);
      for (let start = from; start <= text.length; start += widthAt(text, start)) {
        if (this.#matchesAt(text, start)) return this.#match(text);
      }
      return undefined;
    };
  }

  #match(text: string): Match {
    const captures = this.#captures;
    const groups: (string | undefined)[] = [];
    for (let slot = 0; slot < captures.length; slot += 2) {
      groups.push(captures[slot + 1] < 0 ? undefined : text.slice(captures[slot], captures[slot + 1]));
    }
    return { start: captures[0], end: captures[1], groups };
  }

  #push(depth: number, instruction: number, position: number): number {
    if (depth === this.#stack.length) {
      if (this.#stack.byteLength >= MAX_MEMORY_BYTES) throw tooLarge();
      this.#stack = grown(this.#stack, depth + 2);
    }
    this.#stack[depth] = instruction;
    this.#stack[depth + 1] = position;
    return depth + 2;
  }

  #isFirstTry(split: number, at: number): boolean {
    const index = at * this.#bytesPerPosition + (split >> 3);
    const before = this.#tried[index];
    this.#tried[index] = before | (1 << (split & 7));
    return this.#tried[index] !== before;
  }

  #matchesAt(text: string, start: number): boolean {
    const { instructions } = this.#program;
    const captures = this.#captures;
    let depth = this.#push(0, this.#program.start, start);
    while (depth > 0) {
      let at = this.#stack[--depth];
      let current = this.#stack[--depth];
      if (current < 0) captures[~current] = at;
      while (current >= 0) {
        const { operation, test, slot, next, otherwise } = instructions[current];
        if (operation === CHARACTER) {
          if (!matchesCharacter(test!, text, at)) break;
          at += widthAt(text, at);
        } else if (operation === SPLIT) {
          if (!this.#isFirstTry(slot, at)) break;
          depth = this.#push(depth, otherwise, at);
        } else if (operation === SAVE) {
          depth = this.#push(depth, ~slot, captures[slot]);
          captures[slot] = at;
        } else if (operation === ACCEPT) return true;
        else if (!passes(test!, text, at)) break;
        current = next;
      }
    }
    return false;
  }
}
