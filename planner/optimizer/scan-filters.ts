import type { ScanFilter } from '../catalog.js';
import { conjunctsOf, type Scalar } from '../expression.js';
import type { Scan } from '../plan.js';
import { bottomUp, type Rule, testedColumn } from './rule.js';

/** Tells a source of the simple tests that its rows will meet, so that it can skip what would fail them. */
export const offerScanFilters: Rule = bottomUp((plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'scan') return plan;
  const scan = plan.input;
  const filters = conjunctsOf(plan.condition).flatMap((part) => scanFilterOf(part, scan) ?? []);
  return { ...plan, input: { ...scan, filters } };
});

function scanFilterOf(test: Scalar, scan: Scan): ScanFilter | undefined {
  const column = testedColumn(test);
  if (!column) return undefined;
  const position = scan.positions[scan.columns.findIndex(({ id }) => id === column.id)];
  if (test.kind === 'isNull') return { position, operator: 'is null' };
  if (test.kind === 'not' && test.operand.kind === 'isNull') return { position, operator: 'is not null' };
  if (test.kind === 'in') return { position, operator: 'in', values: test.values.filter((value) => value !== null) };
  if (test.kind !== 'compare' || test.right.kind !== 'constant' || test.right.value === null) return undefined;
  const { operator } = test;
  if (operator === 'is distinct from' || operator === 'is not distinct from') return undefined;
  return { position, operator, value: test.right.value };
}
