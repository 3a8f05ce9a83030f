// TPC-H-derived data: the tables, key relations and value ranges of the TPC-H specification, section 4.2,
// from our own random numbers and comment text. Results on it are not comparable with published TPC-H results.
import { csvFile } from './files.mjs';
import { dateText, dayOf, seeded } from './random.mjs';

const MONEY = 'DECIMAL(15,2)';

export const TPCH_COLUMNS = {
  region: 'r_regionkey INTEGER, r_name VARCHAR, r_comment VARCHAR',
  nation: 'n_nationkey INTEGER, n_name VARCHAR, n_regionkey INTEGER, n_comment VARCHAR',
  supplier: `s_suppkey BIGINT, s_name VARCHAR, s_address VARCHAR, s_nationkey INTEGER, s_phone VARCHAR,
    s_acctbal ${MONEY}, s_comment VARCHAR`,
  customer: `c_custkey BIGINT, c_name VARCHAR, c_address VARCHAR, c_nationkey INTEGER, c_phone VARCHAR,
    c_acctbal ${MONEY}, c_mktsegment VARCHAR, c_comment VARCHAR`,
  part: `p_partkey BIGINT, p_name VARCHAR, p_mfgr VARCHAR, p_brand VARCHAR, p_type VARCHAR, p_size INTEGER,
    p_container VARCHAR, p_retailprice ${MONEY}, p_comment VARCHAR`,
  partsupp: `ps_partkey BIGINT, ps_suppkey BIGINT, ps_availqty BIGINT, ps_supplycost ${MONEY}, ps_comment VARCHAR`,
  orders: `o_orderkey BIGINT, o_custkey BIGINT, o_orderstatus VARCHAR, o_totalprice ${MONEY}, o_orderdate DATE,
    o_orderpriority VARCHAR, o_clerk VARCHAR, o_shippriority INTEGER, o_comment VARCHAR`,
  lineitem: `l_orderkey BIGINT, l_partkey BIGINT, l_suppkey BIGINT, l_linenumber BIGINT, l_quantity ${MONEY},
    l_extendedprice ${MONEY}, l_discount ${MONEY}, l_tax ${MONEY}, l_returnflag VARCHAR, l_linestatus VARCHAR,
    l_shipdate DATE, l_commitdate DATE, l_receiptdate DATE, l_shipinstruct VARCHAR, l_shipmode VARCHAR, l_comment VARCHAR`,
};

const list = (text) => text.split(/,\s*/);
const REGIONS = list('AFRICA, AMERICA, ASIA, EUROPE, MIDDLE EAST');
const NATIONS =
  list(`ALGERIA, ARGENTINA, BRAZIL, CANADA, EGYPT, ETHIOPIA, FRANCE, GERMANY, INDIA, INDONESIA, IRAN, IRAQ,
  JAPAN, JORDAN, KENYA, MOROCCO, MOZAMBIQUE, PERU, CHINA, ROMANIA, SAUDI ARABIA, VIETNAM, RUSSIA, UNITED KINGDOM,
  UNITED STATES`);
const REGION_OF_NATION = '0111403322442400012342331';
const SEGMENTS = list('AUTOMOBILE, BUILDING, FURNITURE, MACHINERY, HOUSEHOLD');
const PRIORITIES = list('1-URGENT, 2-HIGH, 3-MEDIUM, 4-NOT SPECIFIED, 5-LOW');
const INSTRUCTIONS = list('DELIVER IN PERSON, COLLECT COD, NONE, TAKE BACK RETURN');
const MODES = list('REG AIR, AIR, RAIL, SHIP, TRUCK, MAIL, FOB');
const TYPES = [
  'STANDARD, SMALL, MEDIUM, LARGE, ECONOMY, PROMO',
  'ANODIZED, BURNISHED, PLATED, POLISHED, BRUSHED',
  'TIN, NICKEL, BRASS, STEEL, COPPER',
].map(list);
const CONTAINERS = ['SM, LG, MED, JUMBO, WRAP', 'CASE, BOX, BAG, JAR, PKG, PACK, CAN, DRUM'].map(list);
/** Of 92 words in part names, the queries ask for two. */
const COLOURS = ['green', 'forest', ...Array.from({ length: 90 }, (_, index) => `shade${index}`)];
const WORDS =
  list(`special, requests, pending, deposits, accounts, packages, ideas, among, above, after, quiet, quickly,
  slowly, even, final, bold, regular, express, silent, wake, sleep, carry, follow, count, sort, stack, the, along, beside,
  crates, pallets, ledgers, notes, routes, depots, unusual, daily, weekly, spare, steady, careful, prompt, across, under`);

const FIRST_ORDER = dayOf('1992-01-01');
const LAST_ORDER = dayOf('1998-08-02');
const TODAY = dayOf('1995-06-17');

const cents = (amount) => (amount / 100).toFixed(2);
const numbered = (prefix, number) => `${prefix}#${String(number).padStart(9, '0')}`;
const priceOf = (part) => 90_000 + (Math.floor(part / 10) % 20_001) + 100 * (part % 1000);

function comment({ between, pick }, shortest, longest) {
  const length = between(shortest, longest);
  let text = pick(WORDS);
  while (text.length < length) text += ` ${pick(WORDS)}`;
  return text.slice(0, length).trimEnd();
}

/** The address, nation, telephone number and balance that suppliers and customers both have. */
function contact({ between, fraction }) {
  const nation = between(0, 24);
  const phone = [nation + 10, between(100, 999), between(100, 999), between(1000, 9999)].join('-');
  return [fraction().toString(36).slice(2).repeat(2), nation, phone, cents(between(-99_999, 999_999))];
}

function* numbers(count) {
  for (let number = 1; number <= count; number++) yield number;
}

function generators(scale) {
  const [suppliers, customers, parts, orders] = [10_000, 150_000, 200_000, 1_500_000].map((rows) =>
    Math.round(rows * scale),
  );
  const supplierOf = (part, choice) =>
    ((part + choice * (Math.floor(suppliers / 4) + Math.floor((part - 1) / suppliers))) % suppliers) + 1;

  function line(random, orderDay) {
    const { between, pick } = random;
    const part = between(1, parts);
    const quantity = between(1, 50);
    const shipped = orderDay + between(1, 121);
    const received = shipped + between(1, 30);
    return {
      keys: [part, supplierOf(part, between(0, 3))],
      amounts: [quantity * 100, quantity * priceOf(part), between(0, 10), between(0, 8)],
      flags: [received <= TODAY ? pick('RA') : 'N', shipped > TODAY ? 'O' : 'F'],
      days: [shipped, orderDay + between(30, 90), received],
      texts: [pick(INSTRUCTIONS), pick(MODES), comment(random, 10, 43)],
    };
  }

  /** Both `orders` and `lineitem` come from this, with one seed. A third of the customers never order. */
  function* sales() {
    const random = seeded(7);
    for (const number of numbers(orders)) {
      const day = random.between(FIRST_ORDER, LAST_ORDER);
      const customer = random.between(0, Math.floor(customers / 3) - 1) * 3 + random.between(1, 2);
      const lines = Array.from({ length: random.between(1, 7) }, () => line(random, day));
      yield { key: Math.floor(number / 8) * 32 + (number % 8), day, customer, lines };
    }
  }

  return {
    region: (random) => REGIONS.map((name, key) => [key, name, comment(random, 31, 115)]),
    nation: (random) => NATIONS.map((name, key) => [key, name, REGION_OF_NATION[key], comment(random, 31, 114)]),
    *supplier(random) {
      for (const key of numbers(suppliers)) {
        const complaint = random.between(1, 2000) === 1 ? ' Customer had Complaints' : '';
        yield [key, numbered('Supplier', key), ...contact(random), comment(random, 25, 76) + complaint];
      }
    },
    *customer(random) {
      for (const key of numbers(customers)) {
        yield [key, numbered('Customer', key), ...contact(random), random.pick(SEGMENTS), comment(random, 29, 116)];
      }
    },
    *part(random) {
      const { between, pick } = random;
      for (const key of numbers(parts)) {
        const maker = between(1, 5);
        const name = Array.from({ length: 5 }, () => pick(COLOURS)).join(' ');
        const kind = [`Manufacturer#${maker}`, `Brand#${maker}${between(1, 5)}`, TYPES.map(pick).join(' ')];
        yield [
          key,
          name,
          ...kind,
          between(1, 50),
          CONTAINERS.map(pick).join(' '),
          cents(priceOf(key)),
          comment(random, 5, 22),
        ];
      }
    },
    *partsupp(random) {
      for (const part of numbers(parts)) {
        for (const choice of [0, 1, 2, 3]) {
          const stock = [random.between(1, 9999), cents(random.between(100, 100_000))];
          yield [part, supplierOf(part, choice), ...stock, comment(random, 49, 198)];
        }
      }
    },
    *orders(random) {
      for (const { key, day, customer, lines } of sales()) {
        const statuses = new Set(lines.map(({ flags }) => flags[1]));
        const total = lines.reduce(
          (sum, { amounts: [, price, discount, tax] }) => sum + (price * (100 - discount) * (100 + tax)) / 1e4,
          0,
        );
        const handling = [random.pick(PRIORITIES), numbered('Clerk', random.between(1, Math.ceil(scale * 1000))), 0];
        yield [
          key,
          customer,
          statuses.size > 1 ? 'P' : [...statuses][0],
          cents(total),
          dateText(day),
          ...handling,
          comment(random, 19, 78),
        ];
      }
    },
    *lineitem() {
      for (const { key, lines } of sales()) {
        for (const [index, { keys, amounts, flags, days, texts }] of lines.entries()) {
          yield [key, ...keys, index + 1, ...amounts.map(cents), ...flags, ...days.map(dateText), ...texts];
        }
      }
    },
  };
}

export async function tpchFiles(scale) {
  const files = {};
  for (const [table, rows] of Object.entries(generators(scale))) {
    const header = TPCH_COLUMNS[table].match(/\b[a-z]+_[a-z]+/g);
    files[table] = await csvFile(`tpch-${scale}-${table}.csv`, header, () =>
      rows(seeded(table.length + header.length)),
    );
  }
  return files;
}
