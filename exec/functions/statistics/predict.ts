// Applies a model to rows. A model is known by its fields, so it may come from a file or be written out by hand.
import { OgiveError } from '../../../grammar/errors.js';
import type { CallShape } from '../../../planner/signature.js';
import { DOUBLE, fieldPosition, INTEGER, type SqlType, type StructType, typeName } from '../../../planner/types.js';
import {
  bothValid,
  type Column,
  editableValidity,
  type ListColumn,
  listColumn,
  numberColumn,
  rangesOf,
  type StructColumn,
} from '../../columns/column.js';
import { repeatValue } from '../../columns/values.js';
import { squaredDistance } from '../../numeric/matrix.js';
import { type BatchKernel, scalar, type TypedCall } from '../definition.js';
import { dataError, doublesOf, MATRIX, VECTOR } from './arguments.js';
import { isComplete } from './features.js';

interface ModelKind {
  readonly fields: Readonly<Record<string, SqlType>>;
  readonly returns: SqlType;
  /** `fields` are in the order above. The result is NULL except in the `usable` rows. */
  readonly apply: (call: CallShape, fields: readonly Column[], features: ListColumn, usable: Uint8Array) => Column;
}

const MODEL_KINDS: readonly ModelKind[] = [
  { fields: { intercept: DOUBLE, coef: VECTOR }, returns: DOUBLE, apply: fittedValues },
  { fields: { centers: MATRIX }, returns: INTEGER, apply: nearestCentres },
  { fields: { mean: VECTOR, scale: VECTOR, components: MATRIX }, returns: VECTOR, apply: scores },
];

/** Where a list of the model begins, once it is known to be as long as the features. */
function startOf(call: CallShape, { starts, ends }: ListColumn, row: number, width: number): number {
  const expected = ends[row] - starts[row];
  if (expected !== width) throw dataError(call, `the model has ${expected} features, but was given ${width}.`);
  return starts[row];
}

function fittedValues(call: CallShape, fields: readonly Column[], features: ListColumn, usable: Uint8Array): Column {
  const intercepts = doublesOf(fields[0]);
  const slopes = fields[1] as ListColumn;
  const coefficients = doublesOf(slopes.elements);
  const present = slopes.elements.validity;
  const values = doublesOf(features.elements);
  const fitted = new Float64Array(usable.length);
  for (let row = 0; row < usable.length; row++) {
    if (usable[row] === 0) continue;
    const start = features.starts[row];
    const width = features.ends[row] - start;
    const at = startOf(call, slopes, row, width);
    let sum = intercepts[row];
    for (let index = 0; index < width; index++) {
      if (present === null || present[at + index] === 1) sum += coefficients[at + index] * values[start + index];
    }
    fitted[row] = sum;
  }
  return numberColumn(DOUBLE, fitted, usable);
}

/** A point with a NaN or infinite coordinate is nearest to no centre. */
function nearestCentres(call: CallShape, fields: readonly Column[], features: ListColumn, usable: Uint8Array): Column {
  const models = fields[0] as ListColumn;
  const centres = models.elements as ListColumn;
  const coordinates = doublesOf(centres.elements);
  const values = doublesOf(features.elements);
  const clusters = new Int32Array(usable.length);
  for (let row = 0; row < usable.length; row++) {
    if (usable[row] === 0) continue;
    const start = features.starts[row];
    const width = features.ends[row] - start;
    let nearest = Infinity;
    for (let centre = models.starts[row]; centre < models.ends[row]; centre++) {
      if (!isComplete(centres, centre)) continue;
      const square = squaredDistance(values, start, coordinates, startOf(call, centres, centre, width), width);
      if (!(square < nearest)) continue;
      nearest = square;
      clusters[row] = centre - models.starts[row] + 1;
    }
    if (clusters[row] === 0) usable[row] = 0;
  }
  return numberColumn(INTEGER, clusters, usable);
}

function scores(call: CallShape, fields: readonly Column[], features: ListColumn, usable: Uint8Array): Column {
  const [means, scales, models] = fields as readonly ListColumn[];
  const components = models.elements as ListColumn;
  const [values, centres, divisors, loadings] = [features, means, scales, components].map((lists) =>
    doublesOf(lists.elements),
  );
  const offsets = new Int32Array(usable.length + 1);
  for (let row = 0; row < usable.length; row++) {
    if (!isComplete(means, row) || !isComplete(scales, row)) usable[row] = 0;
    offsets[row + 1] = offsets[row] + usable[row] * (models.ends[row] - models.starts[row]);
  }
  const results = new Float64Array(offsets[usable.length]);
  for (let row = 0; row < usable.length; row++) {
    if (usable[row] === 0) continue;
    const start = features.starts[row];
    const width = features.ends[row] - start;
    const meanAt = startOf(call, means, row, width);
    const scaleAt = startOf(call, scales, row, width);
    for (let component = models.starts[row], into = offsets[row]; component < models.ends[row]; component++, into++) {
      if (!isComplete(components, component)) throw dataError(call, "the model's components hold a NULL.");
      const at = startOf(call, components, component, width);
      for (let index = 0; index < width; index++) {
        const centred = values[start + index] - centres[meanAt + index];
        results[into] += (centred / divisors[scaleAt + index]) * loadings[at + index];
      }
    }
  }
  return listColumn(VECTOR, numberColumn(DOUBLE, results), rangesOf(offsets), usable);
}

function kindOf(type: SqlType): ModelKind | undefined {
  if (type.kind !== 'struct') return undefined;
  return MODEL_KINDS.find(({ fields }) => Object.keys(fields).every((name) => fieldPosition(type, name) >= 0));
}

/** The model's type, with the fields that are read as doubles. */
function coerce({ types: [model] }: CallShape): SqlType[] {
  const kind = kindOf(model);
  if (model.kind !== 'struct' || !kind) return [model, VECTOR];
  const wanted = new Map(Object.entries(kind.fields));
  const fields = model.fields.map(({ name, type }) => ({ name, type: wanted.get(name.toLowerCase()) ?? type }));
  return [{ kind: 'struct', fields }, VECTOR];
}

function returns({ types: [model] }: CallShape): SqlType {
  const kind = kindOf(model);
  if (kind || model.kind === 'null') return kind?.returns ?? DOUBLE;
  throw new OgiveError('type', `predict: the model must come from lstsq, kmeans or pca, but is a ${typeName(model)}.`);
}

function prepareBatch(call: TypedCall): BatchKernel {
  const kind = kindOf(call.types[0]);
  if (!kind) return (_args, length) => repeatValue(call.returns, null, length);
  const positions = Object.keys(kind.fields).map((name) => fieldPosition(call.types[0] as StructType, name));
  return ([models, features], length) => {
    const fields = positions.map((position) => (models as StructColumn).fields[position]);
    const present = fields.reduce((validity, field) => bothValid(validity, field.validity), models.validity);
    const usable = editableValidity(present, length);
    for (let row = 0; row < length; row++) if (!isComplete(features as ListColumn, row)) usable[row] = 0;
    return kind.apply(call, fields, features as ListColumn, usable);
  };
}

export const predict = scalar({
  name: 'predict',
  parameters: ['model', 'features'],
  description: 'Applies a model: the fitted value for lstsq, the cluster from 1 for kmeans, or the scores for pca.',
  example: { sql: 'predict(lstsq(y, [x]), [10]) FROM (VALUES (1, 3), (2, 5), (3, 7)) t(x, y)', result: '21.0' },
  overloads: [{ args: ['struct', 'features'], coerce, returns, prepareBatch }],
});
