import { database } from '../helpers.js';

/** A database with small tables that have NULLs, repeats and gaps. */
export async function shop() {
  const db = database();
  await db.exec(`
    CREATE TABLE sales (id INTEGER, city VARCHAR, item VARCHAR, qty INTEGER, price DOUBLE, day DATE);
    INSERT INTO sales VALUES
      (1, 'Oslo', 'tea', 2, 3.5, '2024-01-01'), (2, 'Oslo', 'jam', 1, 5, '2024-01-01'),
      (3, 'Rome', 'tea', NULL, 3, '2024-01-02'), (4, 'Rome', 'rye', 4, NULL, '2024-01-05'),
      (5, NULL, 'tea', 7, 2.5, '2024-01-05'), (6, 'Oslo', 'tea', 2, 4, NULL);
    CREATE TABLE cities (city VARCHAR, id INTEGER, country VARCHAR);
    INSERT INTO cities VALUES ('Oslo', 10, 'NO'), ('Lima', 20, 'PE');
    CREATE TABLE rates (city VARCHAR, day DATE, rate DOUBLE);
    INSERT INTO rates VALUES ('Oslo', '2023-12-30', 1.1), ('Rome', '2024-01-02', 1.2), ('Rome', '2024-01-04', 1.3);
    CREATE TABLE boxes AS FROM (VALUES (1, ['a', 'b'], {w: 1, h: 2}), (2, [], {w: 3, h: 4})) t(id, tags, size);
  `);
  const [sales, cities, rates, boxes] = ['sales', 'cities', 'rates', 'boxes'].map((name) => db.table(name));
  return { db, sales, cities, rates, boxes };
}

/** Rows in an order of their own, for results that promise none. */
export function unordered(rows) {
  return rows.map((row) => JSON.stringify(row)).sort();
}
