// From a syntax tree to a stream of batches: bind, optimize, execute.
import type { Batch } from '../../exec/columns/column.js';
import { valuesOf } from '../../exec/columns/values.js';
import { execute } from '../../exec/execute.js';
import { evaluateConstant } from '../../exec/expression/compile.js';
import { ExecutionContext, type NodeProfile } from '../../exec/runtime/context.js';
import type { Source } from '../../exec/source.js';
import type { Expression, NamedExpression, Query } from '../../grammar/tree.js';
import { bindQuery } from '../../planner/binder/bind.js';
import type { BindingEnvironment } from '../../planner/catalog.js';
import type { ColumnId } from '../../planner/expression.js';
import { optimize } from '../../planner/optimizer/optimize.js';
import type { Plan, Relation } from '../../planner/plan.js';
import { inputsOf } from '../../planner/plan-walk.js';
import type { Value } from '../../planner/values.js';
import type { Access } from '../io/access.js';
import type { FormatOptions, ResultField, ResultStream } from '../io/format.js';
import { constantOf } from '../javascript/input.js';
import { javascriptValues } from '../javascript/output.js';
import { arraysOf } from '../javascript/rows.js';
import { SizeTally } from '../storage/compact.js';
import type { StoredColumn } from '../storage/stored-table.js';
import { StatementCatalog } from './catalog.js';
import { missingParameter } from './parameters.js';
import type { Schema } from './schema.js';

/** Plans and runs the queries of one attempt at one statement. */
export class Planner {
  readonly catalog: StatementCatalog;
  readonly #environment: BindingEnvironment;

  constructor(
    readonly schema: Schema,
    readonly access: Access,
    readonly context: ExecutionContext,
  ) {
    this.catalog = new StatementCatalog(schema, access, context, (query, analyze) => this.explain(query, analyze));
    this.#environment = {
      catalog: this.catalog,
      settings: context.settings,
      functions: context.functions,
      evaluate: (scalar) => evaluateConstant(scalar, context),
      constantOf,
      rows: (relation) => this.values(relation),
      parameter(key, at) {
        throw missingParameter(key, at);
      },
    };
  }

  /** With `targets`, the query's columns are to be stored in those, and take their types. */
  async bind(query: Query, targets?: readonly StoredColumn[]): Promise<Relation> {
    const relation = await bindQuery(query, this.#environment, { targets });
    if (this.catalog.showsTypes) await this.catalog.settle();
    return relation;
  }

  /** Nothing runs until the batches are read. */
  open(relation: Relation): ResultStream {
    const optimized = this.#optimize(relation);
    const origins = originsIn(optimized.plan);
    const fields = relation.columns.map(({ name, type }, position): ResultField => {
      return { name, type, origin: origins.get(optimized.columns[position].id) };
    });
    return { fields, batches: execute(optimized, this.context) };
  }

  /** For a reader that keeps every batch: each is charged to the statement's memory as it passes. */
  hold({ fields, batches }: ResultStream): ResultStream {
    return { fields, batches: charged(batches, this.context) };
  }

  async collect(relation: Relation): Promise<Batch[]> {
    const batches: Batch[] = [];
    const stream = execute(this.#optimize(relation), this.context);
    for await (const batch of charged(stream, this.context)) batches.push(batch);
    return batches;
  }

  /** The values of a query that gives one row. */
  async row(query: Query): Promise<Value[]> {
    return (await this.values(await this.bind(query)))[0];
  }

  /** The JavaScript value of an expression that reads no table. */
  async evaluate(expression: Expression): Promise<unknown> {
    if (expression.kind === 'literal' || expression.kind === 'value') return expression.value ?? null;
    const [batch] = await this.collect(await this.bind({ kind: 'select', items: [{ expression }] }));
    return batch ? javascriptValues(batch.columns[0], {})[0] : null;
  }

  async options(named: readonly NamedExpression[]): Promise<FormatOptions> {
    const entries: [string, unknown][] = [];
    for (const { name, value } of named) entries.push([name, await this.evaluate(value)]);
    return Object.fromEntries(entries);
  }

  async values(relation: Relation): Promise<Value[][]> {
    const batches = await this.collect(relation);
    return batches.flatMap(({ columns, length }) => arraysOf(columns.map(valuesOf), length) as Value[][]);
  }

  async explain(query: Query, analyze: boolean): Promise<string> {
    const { explain } = await import('../../planner/explain.js');
    const relation = this.#optimize(await this.bind(query));
    if (!analyze) return explain(relation);
    const profile = new Map<Plan, NodeProfile>();
    const context = new ExecutionContext({ ...this.context.options, profile });
    try {
      await drain(execute(relation, context));
    } finally {
      context.close();
    }
    return explain(relation, profile);
  }

  #optimize(relation: Relation): Relation {
    return this.context.options.tuning?.optimize === false ? relation : optimize(relation, this.#environment);
  }
}

async function* charged(batches: AsyncIterable<Batch>, { memory }: ExecutionContext): AsyncIterable<Batch> {
  const tally = new SizeTally();
  for await (const batch of batches) {
    memory.reserve(Math.ceil(tally.add(batch)));
    yield batch;
  }
}

/** Runs a query for the number of its rows. */
export async function drain(batches: AsyncIterable<Batch>): Promise<number> {
  let count = 0;
  for await (const { length } of batches) count += length;
  return count;
}

function* nodesOf(root: Plan): Generator<Plan> {
  const pending = [root];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    yield plan;
    for (const input of inputsOf(plan)) pending.push(input);
  }
}

/** The table column behind each column that is only scanned and renamed. */
function originsIn(root: Plan): Map<ColumnId, ResultField['origin']> {
  const origins = new Map<ColumnId, ResultField['origin']>();
  for (const plan of [...nodesOf(root)].reverse()) {
    if (plan.kind === 'scan') {
      const source = plan.table as Source;
      plan.columns.forEach(({ id }, index) => origins.set(id, { source, position: plan.positions[index] }));
    } else if (plan.kind === 'project') {
      for (const { column, value } of plan.items) {
        if (value.kind === 'column') origins.set(column.id, origins.get(value.id));
      }
    }
  }
  return origins;
}
