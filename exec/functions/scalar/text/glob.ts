// GLOB. After a mismatch only the latest * takes more text, so the time is at most text × pattern.
import { BOOLEAN, VARCHAR } from '../../../../planner/types.js';
import { type SqlFunction, scalar } from '../../definition.js';
import { remembered } from '../arguments.js';

/** A `*`, or the test of one code point. */
type Step = '*' | ((code: number) => boolean);

/** A class in brackets, an escaped character, or any other. */
const PART = /\[(!?)(.[^\]]*)\]|\\(.)|./gsu;
const MEMBER = /(.)-(.)|./gsu;

function codeOf(character: string): number {
  return character.codePointAt(0)!;
}

function classStep(members: string, isNegated: boolean): Step {
  const ranges = Array.from(members.matchAll(MEMBER), ([only, low = only, high = only]) => [codeOf(low), codeOf(high)]);
  return (code) => ranges.some(([low, high]) => code >= low && code <= high) !== isNegated;
}

function stepOf([part, negation, members, escaped = part]: readonly string[]): Step {
  if (members) return classStep(members, negation === '!');
  if (part === '*') return part;
  if (part === '?') return () => true;
  // A bracket that is never closed, or a backslash at the end, matches nothing.
  const wanted = part === '[' || part === '\\' ? -1 : codeOf(escaped);
  return (code) => code === wanted;
}

function widthAt(text: string, position: number): number {
  return text.codePointAt(position)! > 0xffff ? 2 : 1;
}

function matches(steps: readonly Step[], text: string): boolean {
  let next = 0;
  let afterStar = -1;
  let starEnd = 0;
  for (let position = 0; position < text.length; ) {
    const step = steps.at(next++);
    if (step === '*') {
      afterStar = next;
      starEnd = position;
    } else if (step?.(text.codePointAt(position)!)) {
      position += widthAt(text, position);
    } else {
      if (afterStar < 0) return false;
      starEnd += widthAt(text, starEnd);
      position = starEnd;
      next = afterStar;
    }
  }
  while (steps[next] === '*') next++;
  return next === steps.length;
}

export const glob: SqlFunction = scalar({
  name: 'glob',
  parameters: ['text', 'pattern'],
  description:
    'Whether the whole text fits a pattern in which `*` is any text, `?` any one character, `[a-c]` one of these and `[!a-c]` none of them.',
  example: { sql: "'report7.csv' GLOB '*[0-9].c?v'", result: 'true' },
  overloads: [
    {
      args: [VARCHAR, VARCHAR],
      returns: BOOLEAN,
      prepareRow() {
        const stepsOf = remembered((pattern) => Array.from(pattern.matchAll(PART), stepOf));
        return (text: string, pattern: string) => matches(stepsOf(pattern), text);
      },
    },
  ],
});
