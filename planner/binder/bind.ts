// Turns a query's syntax tree into a logical plan.
import { OgiveError } from '../../grammar/errors.js';
import { MAX_QUERY_DEPTH } from '../../grammar/limits.js';
import { withinStack } from '../../grammar/limits.js';
import type { Expression, Query } from '../../grammar/tree.js';
import type { BindingEnvironment, Eventually } from '../catalog.js';
import type { Scalar } from '../expression.js';
import type { Relation } from '../plan.js';
import { bindAnyQuery } from './clauses/query.js';
import type { Binder, Context, Surroundings, Target } from './context.js';
import { bindExpression } from './expressions/expression.js';
import { finishPlan } from './finish.js';
import { withUniqueNames } from './scope.js';

export type { Target } from './context.js';

export interface BindOptions {
  /** The columns that the result is to be stored in. Each is cast to its target's type. */
  readonly targets?: readonly Target[];
}

/**
 * Binding itself is synchronous. Where it has to wait, as for a file's header, it is abandoned and begun again
 * once the answer is there. It makes the same requests in the same order each time, so answers are kept by position.
 */
export async function bindQuery(
  query: Query,
  environment: BindingEnvironment,
  { targets }: BindOptions = {},
): Promise<Relation> {
  const answers: unknown[] = [];
  for (;;) {
    try {
      return withinStack(() => new Attempt(environment, answers).run(query, targets));
    } catch (error) {
      if (!(error instanceof Waiting)) throw error;
      answers.push(await error.answer);
    }
  }
}

class Waiting extends Error {
  readonly answer: Promise<unknown>;

  constructor(answer: Promise<unknown>) {
    super('The binder is waiting for the catalog.');
    this.answer = answer;
  }
}

class Attempt implements Binder {
  readonly environment: BindingEnvironment;
  outerReferences = 0;
  readonly #answers: unknown[];
  #requests = 0;
  #depth = 0;

  constructor(environment: BindingEnvironment, answers: unknown[]) {
    this.environment = environment;
    this.#answers = answers;
  }

  run(query: Query, targets?: readonly Target[]): Relation {
    const { plan, columns } = this.query(query, { binder: this }, targets);
    if (targets && targets.length !== columns.length) {
      const message = `The number of values, ${columns.length}, is not the number of columns to fill, ${targets.length}.`;
      throw new OgiveError('bind', message, { at: query.at });
    }
    return { plan: finishPlan(plan, this), columns: withUniqueNames(columns) };
  }

  query(query: Query, surroundings: Surroundings, targets?: readonly Target[]): Relation {
    if (++this.#depth > MAX_QUERY_DEPTH) {
      const message = `Subqueries, views or dataframe steps are nested more than ${MAX_QUERY_DEPTH} deep.`;
      throw new OgiveError('limit', `${message} Store a result on the way, or look for a view that reads itself.`);
    }
    const relation = bindAnyQuery(query, surroundings, targets);
    this.#depth--;
    return relation;
  }

  readonly expression: (expression: Expression, context: Context) => Scalar = bindExpression;

  wait<Answer>(request: () => Eventually<Answer>): Answer {
    if (this.#requests === this.#answers.length) {
      const answer = request();
      if (answer instanceof Promise) throw new Waiting(answer);
      this.#answers.push(answer);
    }
    return this.#answers[this.#requests++] as Answer;
  }
}
