// Runs a plan. Operators pull batches from their inputs; this file stands between each two of them.
import { columnsRead, type Scalar } from '../planner/expression.js';
import type { Plan, Relation } from '../planner/plan.js';
import type { Batch } from './columns/column.js';
import { concatSlowly } from './columns/concat.js';
import { splitBatch } from './columns/take.js';
import { compileScalars } from './expression/compile.js';
import { operatorFor } from './operators/dispatch.js';
import { type Execution, hold } from './operators/operator.js';
import { fragmentTaskFor } from './parallel/fragment.js';
import { inParallel } from './parallel/operators.js';
import type { ExecutionContext, NodeProfile } from './runtime/context.js';

/** The relation's rows, with its columns in order. No batch is empty. */
export function execute(relation: Relation, context: ExecutionContext): AsyncIterable<Batch> {
  return new PlanExecution(context, new Map()).stream(relation.plan, relation.columns);
}

/** A thread's part in running a plan. */
export const fragmentTask = fragmentTaskFor(
  (context, share) => new PlanExecution(context, new Map(), new Map(), share),
);

class PlanExecution implements Execution {
  constructor(
    readonly context: ExecutionContext,
    readonly relations: Execution['relations'],
    /** Present within a fragment. */
    readonly built?: Map<Plan, Promise<unknown>>,
    readonly share = 1,
  ) {}

  async *stream(plan: Plan, values: readonly Scalar[]): AsyncGenerator<Batch> {
    const { context } = this;
    const wanted = columnsRead(values);
    const isPlain = wanted.length === values.length && values.every((value) => value.kind === 'column');
    const compute = isPlain ? undefined : compileScalars(values, wanted, context);
    const { profile } = context.options;
    const mayDivide = context.settings.threads > 1 && !this.built && !profile;
    const batches =
      (mayDivide && inParallel(plan, wanted, this, fragmentTask)) || operatorFor(plan)(plan, wanted, this);
    for await (const whole of profile ? profiled(batches, plan, profile) : batches) {
      const pause = context.checkpoint();
      if (pause) await pause;
      if (whole.length <= context.batchSize) {
        if (whole.length > 0) yield compute ? compute(whole) : whole;
        continue;
      }
      for (const batch of splitBatch(whole, context.batchSize)) {
        yield compute ? compute(batch) : batch;
        await context.checkpoint();
      }
    }
  }

  async collect(plan: Plan, values: readonly Scalar[]): Promise<Batch> {
    const types = values.map((value) => value.type);
    return this.context.run(concatSlowly(types, await hold(this.stream(plan, values), this.context)));
  }

  withRelation(id: number, rows: () => Promise<Iterable<Batch>>): Execution {
    return new PlanExecution(this.context, new Map(this.relations).set(id, rows), this.built, this.share);
  }

  once<Built>(plan: Plan, build: () => Promise<Built>): Promise<Built> {
    const result = (this.built?.get(plan) as Promise<Built> | undefined) ?? build();
    this.built?.set(plan, result);
    return result;
  }
}

async function* profiled(
  batches: AsyncIterable<Batch>,
  plan: Plan,
  profile: Map<Plan, NodeProfile>,
): AsyncGenerator<Batch> {
  const totals = profile.get(plan) ?? { rows: 0, milliseconds: 0 };
  profile.set(plan, totals);
  let resumed = performance.now();
  for await (const batch of batches) {
    totals.rows += batch.length;
    totals.milliseconds += performance.now() - resumed;
    yield batch;
    resumed = performance.now();
  }
  totals.milliseconds += performance.now() - resumed;
}
