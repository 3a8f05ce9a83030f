// A plan as text. Columns are named by where they come from, so two queries with one plan print alike.
import { quoteIdentifier } from '../grammar/print.js';
import { describeNode } from './explain/nodes.js';
import { PlanNames } from './explain/names.js';
import type { Plan, Relation } from './plan.js';
import { inputsOf } from './plan-walk.js';

/** What each node did in a run. Its time includes that of its inputs. */
export type Profile = ReadonlyMap<Plan, Readonly<{ rows: number; milliseconds: number }>>;

/** A line for each node, above its inputs. With a profile, each has its rows and its own time. */
export function explain({ plan, columns }: Relation, profile?: Profile): string {
  const names = new PlanNames(plan);
  const outputs = columns.map((column) => {
    const [source, name] = [names.column(column), quoteIdentifier(column.name)];
    return source === name ? name : `${source} AS ${name}`;
  });
  const lines = [`Output ${outputs.join(', ')}`];

  function write(node: Plan, indent: string, isLast: boolean): void {
    const figures = profile ? `  [${figuresOf(node, profile)}]` : '';
    lines.push(`${indent}${isLast ? '└─' : '├─'} ${describeNode(node, names)}${figures}`);
    const inputs = inputsOf(node);
    inputs.forEach((input, position) =>
      write(input, indent + (isLast ? '   ' : '│  '), position === inputs.length - 1),
    );
  }

  write(plan, '', true);
  return lines.join('\n');
}

function figuresOf(plan: Plan, profile: Profile): string {
  const totals = profile.get(plan);
  if (!totals) return 'not run';
  const below = inputsOf(plan).reduce((total, input) => total + (profile.get(input)?.milliseconds ?? 0), 0);
  const rows = `${totals.rows.toLocaleString('en-US')} ${totals.rows === 1 ? 'row' : 'rows'}`;
  return `${rows}, ${Math.max(0, totals.milliseconds - below).toFixed(1)} ms`;
}
