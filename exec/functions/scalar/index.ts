import type { SqlFunction } from '../definition.js';
import { conditionalFunctions } from './conditional.js';
import { constructionFunctions } from './dates/construction.js';
import { differenceFunctions } from './dates/differences.js';
import { partFunctions } from './dates/parts.js';
import { dateTextFunctions } from './dates/text.js';
import { truncationFunctions } from './dates/truncation.js';
import { enumFunctions } from './enums.js';
import { hash } from './hash.js';
import { elementaryFunctions } from './maths/elementary.js';
import { integerFunctions } from './maths/integers.js';
import { roundingFunctions } from './maths/rounding.js';
import { accessFunctions } from './nested/access.js';
import { listAggregateFunctions } from './nested/aggregates.js';
import { lambdaFunctions } from './nested/lambdas.js';
import { rangeFunctions } from './nested/ranges.js';
import { listShapeFunctions } from './nested/reshape.js';
import { setFunctions } from './nested/search.js';
import { structFunctions } from './nested/structs.js';
import { arithmeticOperators } from './operators/arithmetic.js';
import { bitOperators } from './operators/bits.js';
import { caseFunctions } from './text/case.js';
import { concatFunctions } from './text/concat.js';
import { encodingFunctions } from './text/encoding.js';
import { formatFunctions } from './text/format.js';
import { glob } from './text/glob.js';
import { jsonFunctions } from './text/json.js';
import { likeFunctions } from './text/like.js';
import { regexFunctions } from './text/regex.js';
import { reshapeFunctions } from './text/reshape.js';
import { searchFunctions } from './text/search.js';
import { similarityFunctions } from './text/similarity.js';
import { sliceFunctions } from './text/slices.js';
import { unicodeFunctions } from './text/unicode.js';

/** By their headings in the function reference. */
export const scalarFunctionsByTopic: Readonly<Record<string, readonly SqlFunction[]>> = {
  'Arithmetic and bits': [...arithmeticOperators, ...bitOperators],
  Maths: [...roundingFunctions, ...elementaryFunctions, ...integerFunctions],
  'Greatest, least and error': conditionalFunctions,
  Text: [
    ...concatFunctions,
    ...caseFunctions,
    ...searchFunctions,
    ...sliceFunctions,
    ...reshapeFunctions,
    ...formatFunctions,
  ],
  'Cleaning and comparing text': [...unicodeFunctions, ...similarityFunctions],
  Patterns: [...likeFunctions, glob, ...regexFunctions],
  'JSON in text': jsonFunctions,
  'Encodings and digests': [...encodingFunctions, hash],
  'Dates and times': [
    ...partFunctions,
    ...truncationFunctions,
    ...differenceFunctions,
    ...constructionFunctions,
    ...dateTextFunctions,
  ],
  Lists: [
    ...accessFunctions,
    ...setFunctions,
    ...listShapeFunctions,
    ...lambdaFunctions,
    ...rangeFunctions,
    ...listAggregateFunctions,
  ],
  'Structs and ENUMs': [...structFunctions, ...enumFunctions],
};

export const scalarFunctions: readonly SqlFunction[] = Object.values(scalarFunctionsByTopic).flat();
