// A user's page. It runs from its own event handler, because a policy does not bind the code that a driver evaluates.
import { col, Database, from, read, sql } from 'ogive';
import { answersOf } from '../package/answers.js';

const file = async (name: string) => new File([await (await fetch(name)).blob()], name);

const TASKS = {
  query: () => sql`SELECT sum(x) AS total FROM (VALUES (40), (2)) t(x)`.toArray(),
  answers: async () => answersOf(Database, await (await fetch('scripts.json')).json()),
  read: async (name: string) => read(await file(name)).toRows(),
  url: () => read(new URL('towns.csv', location.href)).toRows(),
  write: () => sql`SELECT 1`.write('one.csv'),
  sqlite: async () => {
    const db = new Database();
    await db.attach(await file('towns.sqlite'), 's');
    return db.sql('FROM s.towns').toRows();
  },
  objects: async () => {
    const rows = Array.from({ length: 3000 }, (_, id) => ({ id, half: id / 2 }));
    return (await from(rows).filter(col('id').gt(0)).toArray()).at(-1);
  },
  arrow: async () => from(await sql`SELECT i, 'n' || i AS name FROM range(2) t(i)`.toArrow()).toCSV(),
  plot: () =>
    from({ x: [1, 2, 2, 3] })
      .plot.histogram('x', { title: 'Spread' })
      .toSVG(),
  evaluates: () => {
    try {
      // oxlint-disable-next-line typescript/no-implied-eval
      return new Function('return true')();
    } catch {
      return false;
    }
  },
};

addEventListener('message', async ({ data: [name, ...args], ports: [port] }) => {
  try {
    port.postMessage(await TASKS[name](...args));
  } catch (error) {
    port.postMessage(`${error.name} ${error.code}: ${error.message}`);
  }
});
