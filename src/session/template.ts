// The `sql` template. Its values never become text: each is parsed as a placeholder, and put in the tree afterwards.
import { OgiveError } from '../../grammar/errors.js';
import type { Statement } from '../../grammar/statements.js';
import { Operand, valueNode } from '../frame/expression/operand.js';
import { frameReference, withInnerFrames } from '../frame/inner-frames.js';
import { FrameResults } from '../frame/results.js';
import { spreadSet } from './parameters.js';
import { rewriteTree, type TreeNode } from './rewrite.js';
import type { Session } from './session.js';

export function isTemplate(text: unknown): text is TemplateStringsArray {
  return Array.isArray(text) && 'raw' in text;
}

export async function statementsOfTemplate(
  session: Session,
  template: TemplateStringsArray,
  values: readonly unknown[],
): Promise<readonly Statement[]> {
  const statements = fillTemplate(template, values, (text) => session.parse(text));
  const mayHoldFrames = values.some((value) => value instanceof FrameResults || value instanceof Operand);
  return mayHoldFrames ? withInnerFrames(statements, session) : statements;
}

export function fillTemplate<Tree>(
  template: TemplateStringsArray,
  values: readonly unknown[],
  parse: (text: string) => Tree,
): Tree {
  const tree = parse(textOf(piecesOf(template), values));
  if (values.length === 0) return tree;
  const placed: number[] = [];
  const filled = rewriteTree(tree, (node): TreeNode => {
    if (node.kind === 'parameter') {
      placed.push(Number(node.key));
      const value = values[Number(node.key) - 1];
      return holdsExpression(value) ? valueNode(value) : { kind: 'value', value, at: node.at };
    }
    const number = node.kind === 'table' && node.path[0].startsWith('$') ? Number(node.path[0].slice(1)) : 0;
    const frame = values[number - 1];
    if (!(frame instanceof FrameResults)) return spreadSet(node);
    placed.push(number);
    return frameReference(frame);
  });
  checkPlaced(placed, values.length);
  return filled;
}

function holdsExpression(value: unknown): boolean {
  return value instanceof Operand || (Array.isArray(value) && value.some((item) => item instanceof Operand));
}

/** An escape that means nothing to JavaScript, which would drop its backslash, and `\b` and `\1`. */
const PATTERN_ESCAPE = /(?<!\\)(\\\\)*\\[^\\`$'"nrtux0\r\n]/;

/** A template that has an escape such as `\d` holds a regular expression, and is taken as it was typed. */
function piecesOf(template: TemplateStringsArray): readonly string[] {
  const isTyped = template.raw.some((piece, index) => template[index] === undefined || PATTERN_ESCAPE.test(piece));
  return isTyped ? template.raw.map((piece) => piece.replaceAll('\\`', '`')) : template;
}

function textOf(pieces: readonly string[], values: readonly unknown[]): string {
  let text = pieces[0];
  values.forEach((value, index) => {
    const next = pieces[index + 1];
    if (value instanceof FrameResults) {
      const query = `SELECT * FROM "$${index + 1}"`;
      const isEnclosed = text.trimEnd().endsWith('(') && next.trimStart().startsWith(')');
      text += isEnclosed ? query : `(${query})`;
    } else {
      text += `$${index + 1}${/^\w/.test(next) ? ' ' : ''}`;
    }
    text += next;
  });
  return text;
}

function checkPlaced(placed: readonly number[], count: number): void {
  const numbers = new Set(placed);
  for (let number = 1; number <= count; number++) {
    if (numbers.delete(number)) continue;
    throw new OgiveError(
      'bind',
      `Value ${number} of the template is inside quotes, a name or a comment. A value is a parameter, and stands alone.`,
    );
  }
  if (numbers.size > 0) throw new OgiveError('bind', 'A template takes its values as ${…}, and has no ? or $name.');
}
