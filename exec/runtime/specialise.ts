// V8 keeps type feedback for each function, so a loop that serves many array types or callbacks slows to a crawl.
// A copy compiled from the loop's own source has feedback of its own, and stays monomorphic.
import type { NumberArray } from '../columns/column.js';

type Loop = (...args: never[]) => unknown;

const copies = new WeakMap<Loop, Map<string | number, Loop>>();
let copyCount = 0;
let copiesWork: boolean | undefined;

/** Below this many rows, a copy costs more to compile than it saves. */
export const WORTH_SPECIALISING = 256;

/**
 * The copy of `loop` that is kept for `variant`, or `loop` itself where code generation is forbidden.
 * The loop may use only its parameters and globals, and may define no function inside itself.
 * Nothing but its own source and a counter is ever compiled: `variant` is only a key.
 */
export function specialise<Kind extends Loop>(loop: Kind, variant: string | number): Kind {
  let variants = copies.get(loop);
  if (!variants) {
    variants = new Map();
    copies.set(loop, variants);
  }
  let copy = variants.get(variant);
  if (!copy) {
    copy = canGenerateCode() ? compileCopy(loop) : loop;
    variants.set(variant, copy);
  }
  return copy as Kind;
}

function compileCopy(loop: Loop): Loop {
  // The counter makes each source distinct, or V8 would serve the same compiled function from its cache.
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function(`'use strict'; return ${loop.toString()} // ${++copyCount}`)() as Loop;
}

/**
 * False where a security policy forbids it, and where a user's transpiler or coverage tool has made functions depend on
 * helpers of its own, which a copy cannot see. It tries only once, because a browser reports each refusal.
 */
export function canGenerateCode(): boolean {
  try {
    copiesWork ??= (compileCopy(trialLoop) as typeof trialLoop)([2, 3]) === trialLoop([2, 3]);
  } catch {
    copiesWork = false;
  }
  return copiesWork;
}

/** It has the syntax that transpilers rewrite. */
function trialLoop(values: readonly number[]): number {
  const [first] = [...values];
  let total = typeof first === 'object' ? 0 : (first ?? 0) ** 2;
  for (const value of values) total += value;
  return total;
}

/** A small number for each kind of array, to build variants from. */
export function arrayKind(array: NumberArray | readonly unknown[]): 0 | 1 | 2 | 3 {
  if (array instanceof Float64Array) return 0;
  if (array instanceof Int32Array) return 1;
  return array instanceof Uint8Array ? 2 : 3;
}
