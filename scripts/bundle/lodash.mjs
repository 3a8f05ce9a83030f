// What remains of Chevrotain calls these on arrays and plain objects alone, where lodash would add 10 KB gzipped.
export const { isArray } = Array;
export const { keys, values } = Object;
export const clone = (items) => (isArray(items) ? [...items] : { ...items });
export const compact = (items) => items.filter(Boolean);
export const difference = (items, others) => items.filter((item) => !others.includes(item));
export const every = (items, test) => items.every(test);
export const flatten = (items) => items.flat();
export const has = (object, key) => object !== undefined && Object.hasOwn(object, key);
export const includes = (items, item) => items.includes(item);
export const isEmpty = (items = []) => values(items).length === 0;
export const isObject = (value) => typeof value === 'object' && value !== null;
export const isString = (value) => typeof value === 'string';
export const isUndefined = (value) => value === undefined;
export const map = (items, convert) => items.map(convert);
export const noop = () => undefined;
export const reduce = (items, combine, start) => items.reduce(combine, start);
export const uniq = (items) => [...new Set(items)];

export function forEach(items, visit) {
  if (isArray(items)) items.forEach(visit);
  else for (const key in items) visit(items[key], key);
}
