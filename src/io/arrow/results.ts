// Results as the tables and record batches of apache-arrow, which is loaded here, when first needed.
import type * as Arrow from 'apache-arrow';
import type { Batch } from '../../../exec/columns/column.js';
import { type ArrayClass, elementsOf } from '../binary/buffers.js';
import type { ResultStream } from '../format.js';
import { type Dictionaries, fromColumn } from './from-column.js';
import { type ArrowArray, type ArrowField, type ArrowType, childrenOf, nullCountOf, type TypeOf } from './model.js';
import { atLeastOneBatch, resultFields } from './result-fields.js';
import { describeType } from './type-codes.js';

type Library = typeof Arrow;

/** The batches of a table all share the final dictionaries. */
export async function toArrowTable(result: ResultStream): Promise<Arrow.Table> {
  const exporter = new Exporter(await import('apache-arrow'), result);
  const encoded: { arrays: ArrowArray[]; length: number }[] = [];
  for await (const batch of atLeastOneBatch(result)) {
    encoded.push({ arrays: exporter.encode(batch), length: batch.length });
  }
  const batches = encoded.map(({ arrays, length }) => exporter.recordBatch(arrays, length));
  return new exporter.arrow.Table(batches[0].schema, batches);
}

export async function* toRecordBatches(result: ResultStream): AsyncGenerator<Arrow.RecordBatch> {
  const exporter = new Exporter(await import('apache-arrow'), result);
  for await (const batch of result.batches) {
    if (batch.length > 0) yield exporter.recordBatch(exporter.encode(batch), batch.length);
  }
}

class Exporter {
  readonly #fields: readonly ArrowField[];
  readonly #schema: Arrow.Schema;
  readonly #dictionaries: Dictionaries = new Map();
  readonly #vectors = new WeakMap<readonly ArrowArray[], Arrow.Vector>();
  readonly #entries = new WeakMap<ArrowArray, Arrow.Data>();

  constructor(
    readonly arrow: Library,
    result: ResultStream,
  ) {
    this.#fields = resultFields(result.fields);
    this.#schema = new arrow.Schema(this.#fields.map((field) => libraryField(arrow, field)));
  }

  encode({ columns }: Batch): ArrowArray[] {
    return this.#fields.map(({ type }, position) => fromColumn(type, columns[position], this.#dictionaries));
  }

  recordBatch(arrays: readonly ArrowArray[], length: number): Arrow.RecordBatch {
    const { fields } = this.#schema;
    const children = arrays.map((array, at) => this.#data(this.#fields[at].type, fields[at].type, array));
    const type = new this.arrow.Struct(fields);
    return new this.arrow.RecordBatch(this.#schema, this.arrow.makeData({ type, length, nullCount: 0, children }));
  }

  #data(type: ArrowType, libraryType: Arrow.DataType, array: ArrowArray): Arrow.Data {
    const { length, nullBitmap } = array;
    const nullCount = nullCountOf(type, array);
    const children = childrenOf(type).map((child, at) =>
      this.#data(child.type, libraryType.children[at].type, array.children[at]),
    );
    const dictionary = type.kind === 'dictionary' ? this.#vector(type, libraryType as Arrow.Dictionary) : undefined;
    const [offsets, values, tags] = typedBuffers(type, libraryType, array);
    const buffers = [offsets, values, nullBitmap, tags] as never;
    return new this.arrow.Data(libraryType, 0, length, nullCount, buffers, children, dictionary, array.heaps);
  }

  /** The dictionary as it now stands. Its older parts are the same objects, so the package's writer sees deltas. */
  #vector(type: TypeOf<'dictionary'>, libraryType: Arrow.Dictionary): Arrow.Vector {
    const { parts } = this.#dictionaries.get(type.id)!;
    let vector = this.#vectors.get(parts);
    if (!vector) {
      const data = parts.map(
        (part) => this.#entries.get(part) ?? this.#data(type.values, libraryType.dictionary, part),
      );
      parts.forEach((part, index) => this.#entries.set(part, data[index]));
      vector = new this.arrow.Vector(data);
      this.#vectors.set(parts, vector);
    }
    return vector;
  }
}

/** The offsets, values and union tags in the array classes that the package expects. */
function typedBuffers(type: ArrowType, libraryType: Arrow.DataType, array: ArrowArray): unknown[] {
  const whole = (ArrayType: ArrayClass<unknown>, bytes: Uint8Array): unknown =>
    elementsOf(ArrayType, bytes, bytes.length / ArrayType.BYTES_PER_ELEMENT);
  const offsets = array.offsets.length > 0 ? whole(libraryType.OffsetArrayType, array.offsets) : undefined;
  if (type.kind === 'union') return [offsets, undefined, whole(Int8Array, array.values)];
  if (type.kind === 'null' || 'children' in type) return [offsets];
  const { ArrayType } = type.kind === 'dictionary' ? (libraryType as Arrow.Dictionary).indices : libraryType;
  return [offsets, whole(ArrayType, array.values)];
}

function libraryField(arrow: Library, { name, type, nullable, metadata }: ArrowField): Arrow.Field {
  return new arrow.Field(name, libraryTypeOf(arrow, type), nullable, new Map(metadata));
}

function libraryTypeOf(arrow: Library, type: ArrowType): Arrow.DataType {
  if (type.kind === 'dictionary') {
    const index = libraryTypeOf(arrow, type.index) as Arrow.Int32;
    return new arrow.Dictionary(libraryTypeOf(arrow, type.values), index, null, type.ordered);
  }
  const children = childrenOf(type).map((child) => libraryField(arrow, child));
  const [name, properties] = describeType(type);
  const { unit = 0, bitWidth = 0, precision = 0, scale = 0 } = properties;
  switch (name) {
    case 'Int':
      return new arrow[`${properties.isSigned ? 'Int' : 'Uint'}${bitWidth as 8 | 16 | 32 | 64}`]();
    case 'Float':
      return new [arrow.Float16, arrow.Float32, arrow.Float64][precision]();
    case 'Decimal':
      return new arrow.Decimal(scale, precision, bitWidth);
    case 'Date':
      return new arrow.Date_(unit);
    case 'Time':
      return new arrow.Time(unit, bitWidth as 32 | 64);
    case 'Timestamp':
      return new arrow.Timestamp(unit, properties.timezone);
    case 'Duration':
      return new arrow.Duration(unit);
    case 'Interval':
      return new arrow.Interval(unit);
    case 'FixedSizeBinary':
      return new arrow.FixedSizeBinary(properties.byteWidth!);
    case 'FixedSizeList':
      return new arrow.FixedSizeList(properties.listSize!, children[0]);
    case 'Map':
      return new arrow.Map_(children[0], properties.keysSorted);
    case 'Struct':
      return new arrow.Struct(children);
    case 'Union':
      return new arrow.Union(properties.mode!, Array.from(properties.typeIds!), children);
    case 'List':
    case 'ListView':
    case 'RunEndEncoded':
      return new arrow.List(children[0]);
    case 'LargeList':
    case 'LargeListView':
      return new arrow.LargeList(children[0]);
    default:
      return new arrow[name]();
  }
}
