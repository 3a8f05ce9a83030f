// Compiled against the built package by types.test.ts, and never run.
import { col, cols, type DataFrame, type Expr, expr, fn, from, read, when } from 'ogive';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the frame's rows are exactly `Expected`. */
declare function hasRows<Expected>(): <Row>(
  frame: DataFrame<Row>,
  ...mismatch: Same<Row, Expected> extends true ? [] : [actual: Row]
) => void;

type Person = { name: string; age: number; city: string | null };
declare const people: DataFrame<Person>;
const cities = from([{ city: 'Oslo', name: 'Oslo kommune', size: 1 }]);

hasRows<{ name: string; age: number }>()(people.select('name', col('age')));
hasRows<{ name: string; adult: boolean; one: number }>()(
  people.select((c) => [c.name, { adult: c.age.gte(18), one: 1 }]),
);
hasRows<{ years: number; oslo: boolean | null }>()(people.select({ years: 'age', oslo: (c) => c.city.eq('Oslo') }));
hasRows<{ x: number | null }>()(people.select(col('age').cast('double').as('x')));
hasRows<{ name: string }>()(people.drop('age', 'city'));
hasRows<{ name: string; years: number; city: string | null }>()(people.rename({ age: 'years' }));
hasRows<{ name: string; age: string; city: string | null; next: number }>()(
  people.withColumns((c) => ({ age: c.age.cast('VARCHAR'), next: c.age.add(1) })),
);
hasRows<{ group: string; maybe: number | null }>()(
  people.select({ group: when(expr`age > 17`).then('adult').otherwise('child'), maybe: when(expr`true`).then(1) }),
);
hasRows<{ index: number; name: string }>()(people.select('name').withRowIndex());
hasRows<Person>()(
  people
    .filter((c) => c.age.gt(1), col('age').lt(9))
    .sort('age', (c) => c.name.desc())
    .head()
    .split().train,
);
hasRows<{ name: string; age: number; city: string }>()(people.dropNulls('city'));
hasRows<{ name: string; age: number; city: string }>()(people.fillNulls({ city: '?' }));
hasRows<{ name: string; age: number; city: string }>()(people.fillNulls('?'));

hasRows<{ city: string | null; n: number; mean: number | null; last: string | null }>()(
  people.groupBy('city').agg((c) => ({ n: fn.count(), mean: c.age.avg(), last: c.name.max() })),
);
hasRows<{ old: boolean; count: number }>()(people.groupBy((c) => ({ old: c.age.gt(60) })).count());
hasRows<{ ages: number | null }>()(people.agg((c) => ({ ages: c.age.list() })).explode('ages'));
hasRows<{ name: string; key: string; value: number }>()(people.drop('city').unpivot({ on: ['age'], name: 'key' }));

const fits = people.agg({ fit: fn.lstsq('age', ['age'], { intercept: false }) });
hasRows<{ r2: number | null; coef: (number | null)[] | null }>()(fits.unnest('fit').select('r2', 'coef'));
hasRows<{ r2: number | null }>()(fits.select((c) => c.fit.field('r2')));

hasRows<{ name: string; age: number; city: string | null; name_1: string; size: number }>()(
  people.join(cities, { on: 'city' }),
);
hasRows<{ name: string; age: number; city: string | null; name2: string | null; size: number | null }>()(
  people.join(cities, { on: ['city'], how: 'left', suffix: '2' }),
);
hasRows<{ name: string | null; age: number | null; city: string | null; name_1: string | null; size: number | null }>()(
  people.join(cities, { on: 'city', how: 'full' }),
);
hasRows<{ name: string; age: number; city: string | null; size: number }>()(people.join(cities));
hasRows<{ name: string; age: number; city: string | null; city_1: string; name_1: string; size: number }>()(
  people.join(cities, { on: (p, c) => p.age.gt(c.size) }),
);
hasRows<Person>()(people.join(cities, { on: 'city', how: 'anti' }));
hasRows<{ name: string; age: number | null; city: string | null; size: number | null }>()(people.concat(cities));

// An untyped source takes any name, and what is computed from it has a type.
const loose = read('people.csv');
hasRows<{ city: unknown; mean: number | null }>()(
  loose
    .filter((c) => c.any.gt(1))
    .rename({ a: 'b' })
    .groupBy('city')
    .agg({ mean: col('age').avg() }),
);
hasRows<{ n: number; age: unknown }>()(
  loose.withColumns({ n: fn.count() }).fillNulls({ age: 0 }).drop('x').join(loose, { on: 'id' }).select('n', 'age'),
);
hasRows<{ age: unknown }>()(people.select(cols.numeric()).select('age'));
hasRows<{ name: string; size: number }>()(loose.join(cities, { on: 'city' }).select('name', 'size'));

// Typed frames and expressions can be passed to functions of any frame or expression.
const anyFrame = (frame: DataFrame) => frame.head();
const anyRows = <Row>(frame: DataFrame<Row>) => frame.head();
const anyExpression = (value: Expr) => value.isNull();
anyFrame(people);
hasRows<Person>()(anyRows(people));
anyExpression(col('day').cast('DATE'));

// @ts-expect-error
people.select('agee');
// @ts-expect-error
people.select({ years: 'agee' });
// @ts-expect-error
people.select(col('agee'));
// @ts-expect-error
people.drop('age').sort('age');
// @ts-expect-error
people.rename({ name: 'n', agee: 'years' });
// @ts-expect-error
people.fillNulls({ city: '?', agee: 0 });
// @ts-expect-error
people.filter((c) => c.agee.gt(1));
// @ts-expect-error
people.filter((c) => c.age === undefined);
// @ts-expect-error
people.groupBy('city').count().select('name');
// @ts-expect-error
people.join(cities, { on: 'age' });
// @ts-expect-error
fits.select((c) => c.fit.field('r3'));
// @ts-expect-error
fn.lstsq('age', ['age'], { intercpt: false });
