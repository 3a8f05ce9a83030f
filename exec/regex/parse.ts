// Reads RE2's syntax, with look-around and back-references added.
import { OgiveError } from '../../grammar/errors.js';
import {
  type ClassPart,
  PERL_CLASSES,
  POSIX_CLASSES,
  spellClass,
  spellCodePoint,
  unicodeClass,
  WORD,
} from './classes.js';
import type { Flags, Pattern } from './pattern.js';

const MAX_REPEAT = 1000;
const MAX_DEPTH = 200;

export const TEXT_START: Pattern = { kind: 'assertion', source: '^' };
export const TEXT_END: Pattern = { kind: 'assertion', source: '$' };

const IS_WORD = `[${WORD}]`;

const ESCAPED_ASSERTIONS: Readonly<Record<string, string>> = {
  A: '^',
  z: '$',
  Z: '$',
  b: `(?:(?<=${IS_WORD})(?!${IS_WORD})|(?<!${IS_WORD})(?=${IS_WORD}))`,
  B: `(?:(?<=${IS_WORD})(?=${IS_WORD})|(?<!${IS_WORD})(?!${IS_WORD}))`,
};

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };

function invalidPattern(source: string, reason: string): OgiveError {
  const shown = source.length > 200 ? `${source.slice(0, 200)}…` : source;
  return new OgiveError('data', `The regular expression '${shown}' is not valid: ${reason}.`);
}

export function parsePattern(source: string, flags: Flags): { pattern: Pattern; groupCount: number } {
  const parser = new Parser(source, flags);
  return { pattern: parser.whole(), groupCount: parser.groupCount };
}

class Parser {
  groupCount = 0;
  #at = 0;
  #depth = 0;
  #highestReference = 0;
  readonly #groupNumbers = new Map<string, number>();

  constructor(
    readonly source: string,
    public flags: Flags,
  ) {}

  whole(): Pattern {
    const pattern = this.#choice();
    if (this.#at < this.source.length) this.#fail('a ) has no (');
    if (this.#highestReference > this.groupCount) this.#fail(`there is no group ${this.#highestReference}`);
    return pattern;
  }

  #fail(reason: string): never {
    throw invalidPattern(this.source, reason);
  }

  /** Consumes what a sticky expression matches here. */
  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const match = token.exec(this.source);
    if (match) this.#at = token.lastIndex;
    return match;
  }

  #choice(): Pattern {
    const parts = [this.#sequence()];
    while (this.#take(/\|/y)) parts.push(this.#sequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  #sequence(): Pattern {
    const parts: Pattern[] = [];
    while (!this.#take(/(?=[|)]|$)/y)) {
      const atoms = this.#atoms();
      const last = atoms.pop();
      for (const atom of atoms) parts.push(atom);
      if (last) parts.push(this.#repeated(last));
    }
    return { kind: 'sequence', parts };
  }

  #quantifier(): [number, number] | undefined {
    const match = this.#take(/[*+?]|\{(\d+)(,(\d*))?\}/y);
    if (!match) return undefined;
    const [symbol, least, range, most] = match;
    if (!least) return [symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Infinity];
    const [min, max] = [Number(least), range ? Number(most || Infinity) : Number(least)];
    if (min > max || Math.max(min, Number(most ?? 0)) > MAX_REPEAT) this.#fail(`${symbol} is out of range`);
    return [min, max];
  }

  #repeated(body: Pattern): Pattern {
    const counts = this.#quantifier();
    if (!counts) return body;
    return { kind: 'repeat', body, min: counts[0], max: counts[1], isGreedy: !this.#take(/\?/y) };
  }

  /** One atom; but quoted text is many, and a change of flags is none. */
  #atoms(): Pattern[] {
    const quoted = this.#take(/\\Q(.*?)(?:\\E|$)/sy);
    if (quoted) return Array.from(quoted[1], (character) => this.#literal(character.codePointAt(0)!));
    const change = this.#take(/\(\?([ims]*)(?:-([ims]+))?\)/y);
    if (!change) return [this.#atom()];
    this.flags = changedFlags(this.flags, change[1], change[2]);
    return [];
  }

  #atom(): Pattern {
    const { dotAll, multiline } = this.flags;
    if (this.#quantifier()) this.#fail('there is nothing to repeat');
    if (this.#take(/\./y)) return this.#set(dotAll ? '[^]' : '[^\\n]');
    if (this.#take(/\^/y)) return multiline ? { kind: 'assertion', source: '(?<![^\\n])' } : TEXT_START;
    if (this.#take(/\$/y)) return multiline ? { kind: 'assertion', source: '(?![^\\n])' } : TEXT_END;
    if (this.#take(/\[/y)) return this.#class();
    const assertion = this.#take(/\\([AzZbB])/y);
    if (assertion) return { kind: 'assertion', source: ESCAPED_ASSERTIONS[assertion[1]] };
    const reference = this.#take(/\\([1-9])(?![0-7]{2})|\\k<(\w+)>|\(\?P=(\w+)\)/y);
    if (reference) return this.#reference(reference[1], reference[2] ?? reference[3]);
    if (this.#take(/\(/y)) return this.#group();
    const named = this.#namedClass();
    return named ? this.#set(spellClass([named], false)) : this.#literal(this.#codePoint());
  }

  #set(source: string): Pattern {
    return { kind: 'character', source, ignoreCase: this.flags.ignoreCase };
  }

  #literal(point: number): Pattern {
    return this.#set(spellCodePoint(point));
  }

  #reference(digit: string | undefined, name: string): Pattern {
    const number = digit ? Number(digit) : (this.#groupNumbers.get(name) ?? this.#fail(`there is no group ${name}`));
    this.#highestReference = Math.max(this.#highestReference, number);
    return { kind: 'reference', number, ignoreCase: this.flags.ignoreCase };
  }

  #group(): Pattern {
    const look = this.#take(/\?<?[=!]/y);
    if (look) return { kind: 'look', opening: `(${look[0]}`, body: this.#body(this.flags) };
    const plain = this.#take(/\?([ims]*)(?:-([ims]+))?:/y);
    if (plain) return this.#body(changedFlags(this.flags, plain[1], plain[2]));
    const name = this.#take(/\?P?<([\p{L}\p{N}_]+)>/uy)?.[1];
    if (!name && this.#take(/\?/y)) this.#fail('what follows (? is not known');
    const number = ++this.groupCount;
    if (name) this.#groupNumbers.set(name, number);
    return { kind: 'group', number, body: this.#body(this.flags) };
  }

  /** Flags that change inside a group last until its end. */
  #body(flags: Flags): Pattern {
    const outer = this.flags;
    if (++this.#depth > MAX_DEPTH) this.#fail(`it has more than ${MAX_DEPTH} levels of parentheses`);
    this.flags = flags;
    const body = this.#choice();
    if (!this.#take(/\)/y)) this.#fail('a ) is missing');
    this.flags = outer;
    this.#depth--;
    return body;
  }

  #class(): Pattern {
    const isNegated = this.#take(/\^/y) !== null;
    const parts: ClassPart[] = [];
    // A ] that comes first is a member.
    do parts.push(this.#posixClass() ?? this.#namedClass() ?? this.#range());
    while (!this.#take(/\]/y));
    return this.#set(spellClass(parts, isNegated));
  }

  #posixClass(): ClassPart | undefined {
    const match = this.#take(/\[:(\^?)(\w+):\]/y);
    if (!match) return undefined;
    const inside = POSIX_CLASSES.get(match[2]) ?? this.#fail(`there is no class ${match[0]}`);
    return { inside, isNegated: match[1] === '^' };
  }

  #namedClass(): ClassPart | undefined {
    const perl = this.#take(/\\([dsw])/iy)?.[1];
    if (perl) return { inside: PERL_CLASSES[perl.toLowerCase()]!, isNegated: perl !== perl.toLowerCase() };
    const match = this.#take(/\\([pP])(?:\{(\^?)([^}]*)\}|(\w))/y);
    if (!match) return undefined;
    const inside = unicodeClass(match[3] ?? match[4]) ?? this.#fail(`there is no class ${match[0]}`);
    return { inside, isNegated: (match[1] === 'P') !== (match[2] === '^') };
  }

  #range(): ClassPart {
    const low = this.#codePoint();
    const high = this.#take(/-(?!\])/y) ? this.#codePoint() : low;
    if (low > high) this.#fail('a range of characters runs backwards');
    return {
      inside: low === high ? spellCodePoint(low) : `${spellCodePoint(low)}-${spellCodePoint(high)}`,
      isNegated: false,
    };
  }

  #codePoint(): number {
    const hex = this.#take(/\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|[xu]\{([\da-fA-F]+)\})/y);
    if (hex) {
      const point = Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
      return point <= 0x10ffff ? point : this.#fail(`${hex[0]} is no character`);
    }
    const octal = this.#take(/\\(0[0-7]{0,2}|[1-7][0-7]{1,2})/y);
    if (octal) return Number.parseInt(octal[1], 8);
    const [whole, escaped] = this.#take(/\\(.?)|./suy) ?? this.#fail('a ] is missing');
    if (escaped === undefined) return whole.codePointAt(0)!;
    if (/[atnvfr]/.test(escaped)) return CONTROLS[escaped];
    return /^[^A-Za-z\d]/u.test(escaped) ? escaped.codePointAt(0)! : this.#fail(`the escape ${whole} is not known`);
  }
}

function changedFlags(flags: Flags, on: string, off = ''): Flags {
  const setting = (letter: string, before: boolean): boolean =>
    !off.includes(letter) && (before || on.includes(letter));
  return {
    ignoreCase: setting('i', flags.ignoreCase),
    dotAll: setting('s', flags.dotAll),
    multiline: setting('m', flags.multiline),
  };
}
