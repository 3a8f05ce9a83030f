import { quoteIdentifier } from '../../grammar/print.js';
import type { ColumnId, ColumnRef } from '../expression.js';
import type { Plan, Scan } from '../plan.js';
import { inputsOf, outputsOf } from '../plan-walk.js';

/** A table's column goes by its own name, with the table's if there are several. Computed ones are #1, #2 and so on. */
export class PlanNames {
  readonly #columns = new Map<ColumnId, string>();
  readonly #tables = new Map<Scan, string>();
  readonly #relations: number[] = [];
  #computedCount = 0;

  constructor(root: Plan) {
    const nodes = inputsFirst(root, []);
    const scans = nodes.filter((node) => node.kind === 'scan');
    for (const scan of scans) this.#nameScan(scan, scans.length > 1);
    for (const node of nodes) this.#nameOutputs(node);
  }

  column({ id, name }: ColumnRef): string {
    return this.#columns.get(id) ?? quoteIdentifier(name);
  }

  table(scan: Scan): string {
    return this.#tables.get(scan)!;
  }

  relation(id: number): string {
    if (!this.#relations.includes(id)) this.#relations.push(id);
    return `@${this.#relations.indexOf(id) + 1}`;
  }

  #nameScan(scan: Scan, qualified: boolean): void {
    const { table } = scan;
    const earlier = [...this.#tables.keys()].filter((other) => other.table.name === table.name).length;
    const label = quoteIdentifier(table.name) + (earlier > 0 ? `(${earlier + 1})` : '');
    this.#tables.set(scan, label);
    scan.columns.forEach(({ id }, at) => {
      const name = quoteIdentifier(table.columns[scan.positions[at]].name);
      this.#columns.set(id, qualified ? `${label}.${name}` : name);
    });
  }

  #nameOutputs(node: Plan): void {
    for (const { column, value } of node.kind === 'aggregate' ? node.groups : []) {
      if (value.kind === 'column') this.#columns.set(column.id, this.column(value));
    }
    for (const { id } of outputsOf(node)) {
      if (!this.#columns.has(id)) this.#columns.set(id, `#${++this.#computedCount}`);
    }
  }
}

function inputsFirst(plan: Plan, nodes: Plan[]): Plan[] {
  for (const input of inputsOf(plan)) inputsFirst(input, nodes);
  nodes.push(plan);
  return nodes;
}
