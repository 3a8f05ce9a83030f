// How well predictions match the truth.
import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, DOUBLE, isNumeric, type SqlType, VARCHAR } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { columnOf, valuesOf } from '../../columns/values.js';
import { COUNT, PAIR, pairAt, type Summary } from '../../numeric/moments.js';
import { type Accumulator, aggregate, type FunctionContext, type SqlFunction } from '../definition.js';
import { argumentError, checked, doublesOf, ratio, resultType } from './arguments.js';
import { ofMean, summarised, summaryAccumulator } from './summaries.js';

/** The moments of the truth and of the errors. */
const TRUTH_AND_ERRORS: Summary = {
  width: PAIR.width,
  merge: PAIR.merge,
  add(records, groups, truth, predicted) {
    const errors = truth.map((value, row) => value - predicted[row]);
    PAIR.add(records, groups, truth, errors);
  },
};

function absoluteError(y: number, yhat: number): number {
  return Math.abs(y - yhat);
}

function determination(records: Float64Array, at: number): number | null {
  const { count, xx: total, yy: errorSpread, meanY: bias } = pairAt(records, at);
  return total === 0 ? null : 1 - (errorSpread + count * bias * bias) / total;
}

const CONFUSION = resultType({
  tp: BIGINT,
  fp: BIGINT,
  tn: BIGINT,
  fn: BIGINT,
  accuracy: DOUBLE,
  precision: DOUBLE,
  recall: DOUBLE,
  f1: DOUBLE,
});

/** Takes 1 for positive and 0 for negative. After the count come tn, fp, fn and tp. */
const OUTCOMES: Summary = {
  width: 5,
  add(records, groups, truth, predicted) {
    for (let row = 0; row < groups.length; row++) {
      records[groups[row] * 5 + COUNT]++;
      records[groups[row] * 5 + 1 + 2 * truth[row] + predicted[row]]++;
    }
  },
  merge(records, at, other) {
    for (let field = 0; field < other.length; field++) records[at + field] += other[field];
  },
};

function confusionOf([count, tn, fp, fn, tp]: Float64Array): Value {
  if (count === 0) return null;
  return CONFUSION.build({
    tp,
    fp,
    tn,
    fn,
    accuracy: (tp + tn) / count,
    precision: ratio(tp, tp + fp),
    recall: ratio(tp, tp + fn),
    f1: ratio(2 * tp, 2 * tp + fp + fn),
  });
}

/** Labels are compared as numbers, with true as 1, or else as text. */
function labelType(type: SqlType): SqlType {
  return isNumeric(type) || type.kind === 'boolean' || type.kind === 'null' ? DOUBLE : VARCHAR;
}

function positiveOf(call: CallShape): number | string {
  const { positive } = call.options;
  if (call.types[0].kind === 'varchar') {
    if (typeof positive === 'string') return positive;
    throw argumentError(call, "the labels are text, so name the positive one, as in positive => 'yes'.");
  }
  if (typeof positive === 'number' || typeof positive === 'bigint' || typeof positive === 'boolean') {
    return Number(positive);
  }
  throw argumentError(call, 'the labels are numbers or booleans, so positive must be one too.');
}

function prepareConfusion(call: CallShape, context: FunctionContext): Accumulator<Float64Array> {
  const positive = positiveOf(call);
  const flagsOf = (labels: Column): Float64Array =>
    typeof positive === 'number'
      ? doublesOf(labels).map((label) => Number(label === positive))
      : Float64Array.from(valuesOf(labels), (label) => Number(label === positive));
  const finish = (records: Float64Array, length: number): Column => {
    const { width } = OUTCOMES;
    const results = Array.from({ length }, (_, group) =>
      confusionOf(records.subarray(group * width, (group + 1) * width)),
    );
    return columnOf(CONFUSION.type, results);
  };
  return summaryAccumulator(OUTCOMES, context, finish, flagsOf);
}

const PREDICTIONS = '(VALUES (0, 1), (4, 3)) t(y, yhat)';

export const qualityFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'rmse',
    parameters: ['y', 'yhat'],
    description: 'The root mean squared error of predictions.',
    example: { sql: `rmse(y, yhat) FROM ${PREDICTIONS}`, result: '1.0' },
    overloads: ofMean(2, (y, yhat) => (y - yhat) ** 2, Math.sqrt),
  }),
  aggregate({
    name: 'mae',
    parameters: ['y', 'yhat'],
    description: 'The mean absolute error of predictions.',
    example: { sql: `mae(y, yhat) FROM ${PREDICTIONS}`, result: '1.0' },
    overloads: ofMean(2, absoluteError, (mean) => mean),
  }),
  aggregate({
    name: 'r2_score',
    parameters: ['y', 'yhat'],
    description: 'The share of the variance of y that predictions explain. It is negative if the mean does better.',
    example: { sql: `r2_score(y, yhat) FROM ${PREDICTIONS}`, result: '0.75' },
    overloads: summarised(2, TRUTH_AND_ERRORS, determination),
  }),
  aggregate({
    name: 'confusion',
    parameters: ['y', 'yhat'],
    description: 'The confusion matrix of one label against the rest, with accuracy, precision, recall and F1.',
    example: { sql: '(confusion(y, yhat)).recall FROM (VALUES (1, 1), (1, 0), (0, 0)) t(y, yhat)', result: '0.5' },
    overloads: [
      {
        args: ['any', 'any'],
        options: { positive: { type: 'any', default: 1 } },
        coerce: ({ types: [y, yhat] }) => {
          const type = labelType(y.kind === 'null' ? yhat : y);
          return yhat.kind === 'null' || labelType(yhat) === type ? [type, type] : undefined;
        },
        returns: checked(positiveOf, CONFUSION.type),
        prepareAccumulator: prepareConfusion,
      },
    ],
  }),
];
