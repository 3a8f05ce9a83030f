import type { Signature } from '../../../../planner/signature.js';
import { isNullAt, ownElements } from '../../../casts/map-rows.js';
import { allValid, type ListColumn } from '../../../columns/column.js';
import { concat, coveredSize } from '../../../columns/concat.js';
import { type FunctionContext, firstType, type ScalarOverload } from '../../definition.js';
import { checkSize } from '../arguments.js';
import { asListType, chooseElements } from './positions.js';

/** The bytes that an element is reckoned to need: its position and its value. */
export const ELEMENT_BYTES = 12;

/** Joins lists of one type. A NULL list counts as empty in the rows that `validity` keeps. */
export function joinLists(
  args: readonly ListColumn[],
  validity: Uint8Array | null,
  context: FunctionContext,
): ListColumn {
  checkSize(args.reduce((size, list) => size + coveredSize(list), 0) * ELEMENT_BYTES, context);
  const lists = args.map(ownElements);
  const parts = lists.map((list) => list.elements);
  const elements = concat(lists[0].elements.type, parts);
  return chooseElements(elements, { length: lists[0].length, validity }, (row, builder) => {
    let base = 0;
    for (const list of lists) {
      if (!isNullAt(list, row)) builder.addRange(base + list.starts[row], base + list.ends[row]);
      base += list.elements.length;
    }
  });
}

export function listConcatenation(signature: Pick<Signature, 'args' | 'rest' | 'takesNulls'>): ScalarOverload {
  return {
    ...signature,
    unify: 'all',
    coerce: ({ types }) => types.map(asListType),
    returns: firstType,
    prepareBatch: (_, context) => (args) =>
      joinLists(args as ListColumn[], signature.takesNulls ? null : allValid(args), context),
  };
}
