// At each turn of a loop, V8 checks the stack and then loads the type, length and address of every array again.
// In a short loop that is half of the work. So the build repeats the body of such a loop, and the source stays plain:
//
//   for (start; test; step) body   →   for (start; test; step) { body; step; if (!test) break; body; … }
//
// Both forms do the same steps in the same order, `break` and `continue` included.
import { readFile } from 'node:fs/promises';
import { parse } from 'acorn';
import { full, simple } from 'acorn-walk';
import { transform } from 'esbuild';

/** Sizes in syntax nodes. A longer loop gains too little to pay for its compiling. */
const TINY_LOOP = 60;
const SHORT_LOOP = 120;

/** Nothing here makes a closure, which would see that the turns share one counter, or is slow of itself. */
const PLAIN_NODES = new Set([
  'AssignmentExpression',
  'BinaryExpression',
  'BlockStatement',
  'BreakStatement',
  'CallExpression',
  'ConditionalExpression',
  'ContinueStatement',
  'EmptyStatement',
  'ExpressionStatement',
  'Identifier',
  'IfStatement',
  'Literal',
  'LogicalExpression',
  'MemberExpression',
  'ReturnStatement',
  'ThisExpression',
  'UnaryExpression',
  'UpdateExpression',
  'VariableDeclaration',
  'VariableDeclarator',
]);

/** Each copy of such a call uses up some of V8's allowance for inlining. */
function callsOurCode({ type, callee }) {
  return type === 'CallExpression' && !['Math', 'Number'].includes(callee.object?.name);
}

/** How many times to write the body of this loop. */
function copiesFor({ init, test, update, body }) {
  if (!test || update?.type !== 'UpdateExpression') return 1;
  const nodes = [];
  for (const part of [init, test, update, body]) if (part) full(part, (node) => nodes.push(node));
  const indexesArrays = nodes.some((node) => node.computed);
  if (!indexesArrays || !nodes.every((node) => PLAIN_NODES.has(node.type))) return 1;
  if (nodes.some(callsOurCode)) return nodes.length <= TINY_LOOP ? 4 : 1;
  if (nodes.length <= TINY_LOOP) return 8;
  return nodes.length <= SHORT_LOOP ? 4 : 1;
}

/** The module's JavaScript, with its short innermost loops unrolled. */
export function unrolled(code) {
  const loops = [];
  simple(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), {
    ForStatement: (loop) => copiesFor(loop) > 1 && loops.push(loop),
  });
  const textOf = ({ start, end }) => code.slice(start, end);
  return loops.reduceRight((result, loop) => {
    const { test, update, body } = loop;
    const between = ` ${textOf(update)}; if (!(${textOf(test)})) break; `;
    const copies = Array.from({ length: copiesFor(loop) }, () => `{ ${textOf(body)} }`);
    return `${result.slice(0, body.start)}{ ${copies.join(between)} }${result.slice(body.end)}`;
  }, code);
}

export const unroll = {
  name: 'unroll',
  setup(build) {
    build.onLoad({ filter: /\.ts$/, namespace: 'file' }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/for \((let |;)/.test(source)) return undefined;
      const { code } = await transform(source, { loader: 'ts', target: build.initialOptions.target });
      return { contents: unrolled(code), loader: 'js' };
    });
  },
};
