// `*` with its modifiers.
import type { Token } from '../tokens.js';
import type { NamedExpression, Star } from '../tree.js';
import { action, after, at, consume, list, optional, rule, spanFrom } from './engine.js';
import { expression, label, path } from './names.js';

/** A list in parentheses, or a single item without them. */
function oneOrMore<Item>(item: () => Item): Item[] {
  const several = after('(', () => {
    const items = list(item);
    consume(')');
    return items;
  });
  const one = optional(() => several === undefined, item);
  return several ?? [one as Item];
}

function replacement(): NamedExpression {
  const value = expression();
  consume('AS');
  return { name: label(), value };
}

function renaming(): { from: string; to: string } {
  const from = label();
  consume('AS');
  return { from, to: label() };
}

export const star = rule('star', (qualifier?: readonly string[], start?: Token): Star => {
  const symbol = consume('*');
  const exclude = after('EXCLUDE', () => oneOrMore(path));
  // BigQuery's spelling. A query in the parentheses would make it the set operation.
  const except = optional(
    () => at('EXCEPT') && at('(', 2) && at('name', 3) && (at(',', 4) || at(')', 4)),
    () => consume('EXCEPT') && oneOrMore(path),
  );
  const replace = after('REPLACE', () => oneOrMore(replacement));
  const rename = after('RENAME', () => oneOrMore(renaming));
  return action(() => ({
    kind: 'star',
    qualifier,
    exclude: exclude && except ? [...exclude, ...except] : (exclude ?? except),
    replace,
    rename,
    at: spanFrom(start ?? symbol),
  }));
});
