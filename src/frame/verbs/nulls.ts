import { call, column } from '../../../grammar/build.js';
import type { Expression, SelectItem } from '../../../grammar/tree.js';
import { isPlainObject } from '../../../grammar/value.js';
import { isNumeric, isOnCalendar, type SqlType } from '../../../planner/types.js';
import { flatArguments, namesFrom } from '../arguments.js';
import { badArgument, requireColumns } from '../checks.js';
import { valueNode } from '../expression/operand.js';
import { isNull, item, logical } from '../nodes.js';
import type { Step } from '../stage.js';
import { filterRows } from './filter.js';
import { setColumns } from './with-columns.js';

export function dropNulls(args: readonly unknown[]): Step {
  const findNames = args.length > 0 ? namesFrom('dropNulls', args) : undefined;
  return async (input) => {
    const names = await (findNames ? findNames(input) : input.names());
    const conditions = names.map((name) => isNull(column(name), true));
    return conditions.length === 0 ? input : filterRows(input, logical('and', conditions));
  };
}

export function fillNulls(given: unknown): Step {
  const [filler] = typeof given === 'function' ? flatArguments([given]) : [given];
  return isPlainObject(filler) ? fillByName(filler) : fillByType(filler);
}

function filled(name: string, filler: Expression): SelectItem {
  return item(call('coalesce', [column(name), filler]), name);
}

function fillByName(fillers: Record<string, unknown>): Step {
  const given = Object.entries(fillers).map(([name, filler]) => ({ name, value: valueNode(filler) }));
  return async (input) => {
    const names = given.map(({ name }) => name);
    requireColumns(names, await input.names());
    const items = given.map(({ name, value }) => filled(name, value));
    return setColumns(input, items);
  };
}

function fillByType(filler: unknown): Step {
  const suits = typeTest(filler);
  const value = valueNode(filler);
  return async (input) => {
    const fields = (await input.fields()).filter(({ type }) => type.kind === 'null' || suits(type));
    const items = fields.map(({ name }) => filled(name, value));
    return setColumns(input, items);
  };
}

function typeTest(filler: unknown): (type: SqlType) => boolean {
  if (typeof filler === 'number' || typeof filler === 'bigint') return isNumeric;
  if (typeof filler === 'string') return ({ kind }) => kind === 'varchar';
  if (typeof filler === 'boolean') return ({ kind }) => kind === 'boolean';
  if (filler instanceof Date) return isOnCalendar;
  throw badArgument('fillNulls', 'a value, or an object with one for each column', filler);
}
