// The Arrow schema of a result.
import type { Batch } from '../../../exec/columns/column.js';
import { columnOf } from '../../../exec/columns/values.js';
import { sameType } from '../../../planner/types.js';
import type { ResultField, ResultStream } from '../format.js';
import type { ArrowField, ArrowType } from './model.js';
import type { ArrowSource } from './source.js';
import { arrowFieldOf } from './sql-types.js';

/** A column that came from Arrow and was only moved gets its own type back, with its metadata. */
export function resultFields(fields: readonly ResultField[]): ArrowField[] {
  let dictionaryCount = 0;

  /** Numbers the dictionaries, and replaces the two encodings that few readers know by their plain forms. */
  function writable(type: ArrowType): ArrowType {
    if (type.kind === 'runEnd') return writable(type.children[1].type);
    if (type.kind === 'dictionary') return { ...type, values: writable(type.values), id: dictionaryCount++ };
    if (!('children' in type)) return type;
    const children = type.children.map((child) => ({ ...child, type: writable(child.type) }));
    return type.kind === 'listView' ? { kind: 'list', large: type.large, children } : { ...type, children };
  }

  return fields.map((field) => {
    const { type, metadata } = originalField(field) ?? arrowFieldOf(field.name, field.type);
    return { name: field.name, type: writable(type), nullable: true, metadata };
  });
}

function originalField({ origin, type }: ResultField): ArrowField | undefined {
  if (!origin || !sameType(origin.source.columns[origin.position].type, type)) return undefined;
  return (origin.source as Partial<ArrowSource>).arrowFields?.[origin.position];
}

/** The batches that have rows, or else one without, since it takes a batch to carry the labels of an ENUM. */
export async function* atLeastOneBatch({ fields, batches }: ResultStream): AsyncGenerator<Batch> {
  let isEmpty = true;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    isEmpty = false;
    yield batch;
  }
  if (isEmpty) yield { length: 0, columns: fields.map(({ type }) => columnOf(type, [])) };
}
