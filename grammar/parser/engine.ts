// Chevrotain's parser, behind functions that let the grammar be spread over files and read as it is spoken.
//
// Chevrotain learns the grammar by running every rule once with dummy values ("recording"). So a rule must reach all
// its parts through these functions, never through `if` or a loop, and look inside a parsed value only in `action`.
// Recording and analysis take far longer than a first query should, so a test does them, and saves the lookahead
// that it finds. After a change to a choice, run `npx vitest run test/grammar -u`.
import {
  createToken,
  EmbeddedActionsParser,
  type IOrAlt,
  type IParserErrorMessageProvider,
  type Rule as Production,
  type ParserMethod,
  tokenMatcher,
} from 'chevrotain';
import { OgiveError, type Span } from '../errors.js';
import { MAX_NESTING, tooDeep } from '../limits.js';
import { TOKEN_TYPES, type Token, type TokenName, tokenType } from '../tokens.js';
import { type Lookahead, lookaheadFor } from './lookahead.js';

type Body<Result> = () => Result;
type Gate = () => boolean;
type Rule<Arguments extends unknown[], Result> = (...args: Arguments) => Result;
export type Alternative<Result> = IOrAlt<Result>;

/** Where the tokens stopped making sense, and what should have stood there, if that is one thing. */
export interface Mismatch {
  readonly token: Token;
  readonly expected: string;
}

/** It matches nothing, so reading it reports a choice that has no way forward. */
const NO_TOKEN = createToken({ name: '' });

const ERROR_MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => describeToken(expected.name),
  buildNoViableAltMessage: () => '',
  buildEarlyExitMessage: () => '',
  buildNotAllInputParsedMessage: () => '',
};

function describeToken(name: string): string {
  if (name === 'name' || name === 'word' || name === 'alias') return 'a name';
  if (name === 'string') return 'text in single quotes';
  if (name === 'number') return 'a number';
  return /^(\w|$)/.test(name) ? name : `"${name}"`;
}

const bodies = new Map<string, Rule<never, unknown>>();

class SqlParser extends EmbeddedActionsParser {
  readonly rules = new Map<string, ParserMethod<unknown[], unknown>>();
  text = '';
  depth = 0;
  /** How many `?` have been read. */
  placeholders = 0;
  /** Chevrotain tells apart the parts of a rule by number, which matters only while recording. */
  private lastPart = 0;

  /** For the choice in the rule that is being read. */
  private lookahead: Lookahead = () => [];

  constructor() {
    super([...TOKEN_TYPES.values()], { maxLookahead: 1, errorMessageProvider: ERROR_MESSAGES });
    for (const [name, body] of bodies) {
      const lookahead = lookaheadFor(name);
      const method = this.RULE(name, (...args: unknown[]) => {
        const outer = this.lookahead;
        this.lookahead = lookahead;
        this.lastPart = 0;
        const result = body(...(args as never));
        this.lookahead = outer;
        return result;
      });
      this.rules.set(name, method);
    }
  }

  analyse(): void {
    this.performSelfAnalysis();
  }

  /** Chevrotain takes no input until it has analysed the grammar, and has no option to say that it already has. */
  useSavedAnalysis(): void {
    Object.assign(this, { selfAnalysisDone: true });
    // With a property for each rule, V8 keeps the parser as a slow dictionary until it is read as a prototype.
    for (const _ in Object.create(this)) break;
  }

  get recording(): boolean {
    return this.RECORDING_PHASE;
  }

  private nextPart(): number {
    return this.RECORDING_PHASE ? ++this.lastPart : 0;
  }

  peek(distance: number): Token {
    return this.LA(distance);
  }

  take(name: TokenName): Token {
    return this.consume(this.nextPart(), tokenType(name));
  }

  enter(name: string, args: unknown[]): unknown {
    return this.subrule(this.nextPart(), this.rules.get(name) as ParserMethod<unknown[], unknown>, { ARGS: args });
  }

  choose<Result>(expected: string, alternatives: Alternative<Result>[]): Result {
    if (this.RECORDING_PHASE) return this.or(0, alternatives);
    for (const index of this.lookahead(this.LA(1))) {
      const { GATE, ALT } = alternatives[index];
      if (GATE?.() ?? true) return ALT();
    }
    return this.consume(0, NO_TOKEN, { ERR_MSG: expected }) as never;
  }

  recordOption<Result>(body: Body<Result>): Result | undefined {
    return this.option(this.nextPart(), body);
  }

  recordRepetition(body: Body<unknown>): void {
    this.many(this.nextPart(), body);
  }
}

let parser: SqlParser;

export function ensureParser(): void {
  if (parser !== undefined) return;
  parser = new SqlParser();
  parser.useSavedAnalysis();
}

/** Records the whole grammar, and throws if Chevrotain finds an ambiguity or left recursion in it. */
export function analyseGrammar(): Record<string, Production> {
  const running = parser;
  try {
    parser = new SqlParser();
    parser.analyse();
    return parser.getGAstProductions();
  } finally {
    parser = running;
  }
}

export function runRule<Result>(name: string, text: string, tokens: Token[]): { result: Result } | Mismatch {
  parser.input = tokens;
  parser.text = text;
  parser.depth = 0;
  parser.placeholders = 0;
  try {
    const result = parser.rules.get(name)?.call(parser) as Result;
    const [error] = parser.errors;
    return error ? { token: error.token, expected: error.message } : { result };
  } finally {
    parser.input = [];
    parser.text = '';
  }
}

/** Defines a rule, and gives the function by which other rules use it. */
export function rule<Arguments extends unknown[], Result>(
  name: string,
  body: Rule<Arguments, Result>,
): Rule<Arguments, Result> {
  bodies.set(name, body);
  return ruleNamed(name);
}

/** Refers to a rule that a later file defines. */
export function ruleNamed<Arguments extends unknown[], Result>(name: string): Rule<Arguments, Result> {
  return (...args) => parser.enter(name, args) as Result;
}

/** Counts a level of nesting. Every cycle in the grammar passes through here. */
export function nested<Result>(body: Body<Result>): Result {
  if (++parser.depth > MAX_NESTING) throw tooDeep(spanOf(peek()));
  const result = body();
  parser.depth--;
  return result;
}

/** The next token, or the one at another distance: 0 is the last one read. */
export function peek(distance = 1): Token {
  return parser.peek(distance);
}

export function at(name: TokenName, distance = 1): boolean {
  return tokenMatcher(parser.peek(distance), tokenType(name));
}

export function atAny(names: ReadonlySet<string>, distance = 1): boolean {
  return names.has(parser.peek(distance).tokenType.name);
}

export function tokenSet(...names: TokenName[]): ReadonlySet<string> {
  return new Set(names.map((name) => tokenType(name).name));
}

export function consume(name: TokenName): Token {
  return parser.take(name);
}

export function consumeAll(...names: TokenName[]): true {
  for (const name of names) parser.take(name);
  return true;
}

/** Reads a token, and gives what it says. */
export function textOf(name: TokenName): string {
  return parser.take(name).value ?? '';
}

/** Reads whichever of several tokens is next. The caller has made sure that one is. */
export function consumeAny(names: readonly TokenName[]): Token {
  if (!parser.recording) return parser.take(peek().tokenType.name as TokenName);
  return choose(
    '',
    names.map((name) => alternative(() => consume(name))),
  );
}

/** An optional part, which is there if the gate says so. */
export function optional<Result>(gate: Gate, body: Body<Result>): Result | undefined {
  if (parser.recording) return parser.recordOption(body);
  return gate() ? body() : undefined;
}

/** An optional part that a token introduces. */
export function after<Result>(name: TokenName, body: Body<Result>): Result | undefined {
  if (parser.recording) return parser.recordOption(on(name, body).ALT);
  if (!at(name)) return undefined;
  parser.take(name);
  return body();
}

/** Reads these tokens if all of them come next. */
export function accept(...names: TokenName[]): boolean {
  const present = (): boolean => names.every((name, index) => at(name, index + 1));
  return optional(present, () => consumeAll(...names)) !== undefined;
}

/** A part that repeats for as long as the gate says so. */
export function repeat(gate: Gate, body: Body<unknown>): void {
  if (parser.recording) parser.recordRepetition(body);
  else while (gate()) body();
}

// biome-ignore format: a table
const AFTER_LIST = tokenSet(
  ')', ']', '}', ';', 'end', 'FROM', 'WHERE', 'GROUP', 'HAVING', 'WINDOW', 'QUALIFY', 'ORDER', 'LIMIT', 'OFFSET',
  'UNION', 'INTERSECT', 'EXCEPT', 'USING', 'INTO',
);

/** One or more items between commas. A comma may trail. */
export function list<Item>(item: Body<Item>): Item[] {
  const items = [item()];
  repeat(
    () => at(','),
    () => {
      consume(',');
      optional(
        () => !endsList(),
        () => items.push(item()),
      );
    },
  );
  return items;
}

/** `SELECT a, order FROM t` has a reserved word for a column, which is better reported than taken for a clause. */
function endsList(): boolean {
  return atAny(AFTER_LIST) && (!(at('ORDER') || at('GROUP')) || at('BY', 2));
}

/** A list that may be empty, and the bracket that closes it. */
export function listUntil<Item>(closer: TokenName, item: Body<Item>): Item[] {
  const items = optional(
    () => !at(closer),
    () => list(item),
  );
  consume(closer);
  return items ?? [];
}

export function parenthesised<Result>(body: Body<Result>): Result {
  consume('(');
  const result = body();
  consume(')');
  return result;
}

export function parenthesisedList<Item>(item: Body<Item>): Item[] {
  return parenthesised(() => list(item));
}

/** The first alternative that can begin with the next token and whose gate is open. A rule has one choice at most. */
export function choose<Result>(expected: string, alternatives: Alternative<Result>[]): Result {
  return parser.choose(expected, alternatives);
}

export function alternative<Result>(body: Body<Result>): Alternative<Result> {
  return { ALT: body };
}

/** The alternative that a token introduces. */
export function on<Result>(name: TokenName, body: Body<Result>): Alternative<Result> {
  return {
    ALT: () => {
      parser.take(name);
      return body();
    },
  };
}

/** An alternative that its first token does not tell from a later one. */
export function when<Result>(gate: Gate, body: Body<Result>): Alternative<Result> {
  return { GATE: gate, ALT: body };
}

/** Work on parsed values, which recording must skip. */
export function action<Result>(work: Body<Result>): Result {
  return parser.recording ? (undefined as Result) : work();
}

/** From the start of a token or a node to the end of the last token read. */
export function spanFrom(start: Token | { readonly at?: Span }): Span {
  const last = parser.peek(0);
  const offset = 'startOffset' in start ? start.startOffset : (start.at?.start ?? last.startOffset);
  return { text: parser.text, start: offset, end: last.startOffset + last.image.length };
}

export function spanOf(token: Token, text = parser.text): Span {
  const start = Number.isNaN(token.startOffset) ? text.trimEnd().length : token.startOffset;
  return { text, start, end: start + token.image.length };
}

export function nextPlaceholder(): number {
  return ++parser.placeholders;
}

/** Stops with an error at the next token if a condition holds. */
export function refuseIf(gate: Gate, message: string): void {
  if (!parser.recording && gate()) throw new OgiveError('parse', message, { at: spanOf(peek()) });
}
