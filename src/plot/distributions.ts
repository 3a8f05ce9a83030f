// Distributions fitted to each group, with the estimates that `kstest` makes.
import { OgiveError } from '../../grammar/errors.js';
import { col, expr } from '../frame/expression/constructors.js';
import { callFunction } from '../frame/expression/expression.js';
import { valueNode } from '../frame/expression/operand.js';
import { isTime } from './columns.js';
import { type Data, type Group, perGroup } from './data.js';
import { numberText } from './numbers.js';
import type { DistributionName, PlotOptions } from './request.js';

interface Family {
  readonly title: string;
  readonly parameters: readonly string[];
  /** Gives the parameters, as the distribution's functions take them. */
  readonly estimate: string;
  readonly support?: Readonly<{ holds: (least: number) => boolean; text: string }>;
}

const POSITIVE = { holds: (least: number) => least > 0, text: 'above 0' };

const FAMILIES: Readonly<Record<DistributionName, Family>> = {
  norm: { title: 'Normal', parameters: ['μ', 'σ'], estimate: '[avg(x), stddev(x)]' },
  lognorm: { title: 'Log-normal', parameters: ['μ', 'σ'], estimate: '[avg(ln(x)), stddev(ln(x))]', support: POSITIVE },
  expon: {
    title: 'Exponential',
    parameters: ['scale'],
    estimate: '[avg(x)]',
    support: { holds: (least) => least >= 0, text: 'from 0' },
  },
  uniform: { title: 'Uniform', parameters: ['a', 'b'], estimate: '[min(x), max(x)]' },
  pareto: {
    title: 'Pareto',
    parameters: ['α', 'scale'],
    estimate: '[1 / (avg(ln(x)) - ln(min(x))), min(x)]',
    support: POSITIVE,
  },
};

export type Fit = Group & Readonly<{ name: DistributionName; parameters: number[] }>;

export function distributionOf(fit: PlotOptions['fit']): DistributionName | undefined {
  return fit === true ? 'norm' : fit || undefined;
}

export function distributionTitle(name: DistributionName): string {
  return FAMILIES[name].title;
}

/** A group whose values are all the same gets no fit. */
export async function fitDistribution(data: Data, name: DistributionName): Promise<{ fits: Fit[]; notes: string[] }> {
  const { title, parameters, estimate, support } = FAMILIES[name];
  const { label, min, type } = data.measures.x;
  if (support && !support.holds(min)) {
    throw new OgiveError('data', `${name} fits only values ${support.text}, but "${label}" goes down to ${min}.`);
  }
  const groups = await perGroup<{ parameters: number[]; varies: boolean }>(data, {
    parameters: expr(estimate),
    varies: expr`min(x) < max(x)`,
  });
  const fits = groups.filter(({ varies }) => varies).map((group) => ({ ...group, name }));
  if (fits.length === 0) throw new OgiveError('data', `${name} cannot be fitted: "${label}" does not vary.`);
  const estimates = (fit: Fit): string =>
    isTime(type)
      ? ''
      : parameters.map((symbol, index) => `${symbol} = ${numberText(fit.parameters[index])}`).join(', ');
  return { fits, notes: fitNotes(`${title} fit`, fits, estimates) };
}

const MOST_FITS_STATED = 6;

export function fitNotes<Each extends Group>(
  title: string,
  fits: readonly Each[],
  describe: (fit: Each) => string,
): string[] {
  if (fits.length > MOST_FITS_STATED) return [`${title} for each group`];
  return fits.map((fit) => {
    const group = [fit.facet, fit.color].filter((label) => label !== undefined).join(', ');
    return [group === '' ? title : `${title} (${group})`, describe(fit)].filter(Boolean).join(': ');
  });
}

/** One of the distribution's SQL functions, at each of some points. */
export async function evaluate(
  data: Data,
  fit: Fit,
  suffix: 'pdf' | 'cdf' | 'ppf',
  points: readonly number[],
): Promise<number[]> {
  const call = callFunction(`${fit.name}_${suffix}`, [col('point'), ...fit.parameters]);
  const expression = valueNode(expr`list_transform(${points}, point -> ${call})`);
  const [[values]] = await data.frame.session.values({ kind: 'select', items: [{ expression }] });
  return values as number[];
}
