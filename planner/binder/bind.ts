import { OgiveError } from '../../grammar/errors.js';
import type { Expression, Query } from '../../grammar/tree.js';
import type { BindingEnvironment, TableColumn } from '../catalog.js';
import type { Relation } from '../plan.js';

export async function bindQuery(
  _query: Query,
  _environment: BindingEnvironment,
  _options: { targets?: readonly (TableColumn & { default?: Expression })[] } = {},
): Promise<Relation> {
  throw new OgiveError('bind', 'Queries cannot be bound yet.');
}
