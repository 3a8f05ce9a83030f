import type { SqlFunction } from '../definition.js';
import { binningFunctions } from './binning.js';
import { chiSquaredFunctions } from './chi-squared.js';
import { correlationFunctions } from './correlations.js';
import { descriptiveFunctions } from './descriptive.js';
import { distributionFunctions } from './distributions.js';
import { frequencyFunctions } from './frequencies.js';
import { kmeans } from './kmeans.js';
import { kstest } from './kstest.js';
import { lstsq } from './lstsq.js';
import { matrixFunctions } from './matrices.js';
import { momentFunctions } from './moments.js';
import { pairFunctions } from './pairs.js';
import { pca } from './pca.js';
import { predict } from './predict.js';
import { qualityFunctions } from './quality.js';
import { quantileFunctions } from './quantiles.js';
import { ttest } from './ttest.js';
import { vectorFunctions } from './vectors.js';

export const statisticsFunctions: readonly SqlFunction[] = [
  ...momentFunctions,
  ...pairFunctions,
  ...quantileFunctions,
  ...frequencyFunctions,
  ...descriptiveFunctions,
  ...correlationFunctions,
  ...qualityFunctions,
  ...binningFunctions,
  ...distributionFunctions,
  ...vectorFunctions,
  ...matrixFunctions,
  lstsq,
  kmeans,
  pca,
  predict,
  kstest,
  ttest,
  ...chiSquaredFunctions,
];
