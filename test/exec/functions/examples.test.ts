import { expect, test } from 'vitest';
import { builtInFunctions } from '../../../exec/functions/registry.js';
import { SPECIAL_FORMS } from '../../../planner/binder/special-forms.js';
import { database } from '../../helpers.js';

const documented = [...builtInFunctions.all(), ...SPECIAL_FORMS];
const db = database();

test.each(documented)('the example of $name gives its result', async ({ example }) => {
  const rows = await db.sql(`SELECT first::VARCHAR FROM (SELECT ${example.sql}) AS example(first)`).toRows();
  expect(rows[0][0]).toBe(example.result);
});

test('no two functions have one name', () => {
  const names = builtInFunctions.all().flatMap((info) => [info.name, ...(info.aliases ?? [])]);
  expect(names.filter((name, position) => names.indexOf(name) !== position)).toEqual([]);
});
