// A loop is compiled again from its own source, where nothing else of its module can be seen. If it names only its own
// variables and globals, a minifier cannot break it, and with no inner function, keep-names has no helper to add.
import { join } from 'node:path';
import { build, transform } from 'esbuild';
import { parseAst } from 'vite';
import { expect, test } from 'vitest';
import { ROOT } from '../docs/project.js';

const bundled = (entry: string, options = {}) =>
  build({
    entryPoints: [join(ROOT, entry)],
    bundle: true,
    write: false,
    packages: 'external',
    loader: { '.wat': 'empty' },
    ...options,
  });

/** Every node of a tree, but for names of properties and labels. */
function nodesOf(node, found = []) {
  if (typeof node !== 'object' || node === null) return found;
  if (node.type) found.push(node);
  for (const [field, child] of Object.entries(node)) {
    if (field !== 'label' && (node.computed || (field !== 'property' && field !== 'key'))) nodesOf(child, found);
  }
  return found;
}

const namesIn = (node) => nodesOf(node).flatMap(({ type, name }) => (type === 'Identifier' ? [name] : []));
const isFunction = ({ type }) => /Function|Class/.test(type);

/** The names among which an expression chooses. */
function choices(node) {
  if (node.type === 'ConditionalExpression') return [...choices(node.consequent), ...choices(node.alternate)];
  return node.type === 'Identifier' ? [node.name] : [`an expression of type ${node.type}`];
}

/** The names of the functions that reach `callee` as its first argument, directly or through other functions. */
function passedTo(callee: string, statements): string[] {
  return statements.flatMap(({ statement, nodes }) =>
    nodes
      .filter((node) => node.type === 'CallExpression' && node.callee.name === callee)
      .flatMap((call) => choices(call.arguments[0]))
      .flatMap((name) => (statement.params?.[0]?.name === name ? passedTo(statement.id.name, statements) : [name])),
  );
}

function faultsOf(loop) {
  const nodes = nodesOf([loop.params, loop.body]);
  const patterns = [loop.params, ...nodes.filter(({ type }) => type === 'VariableDeclarator').map(({ id }) => id)];
  const own = new Set(namesIn(patterns));
  const outside = namesIn(nodes).filter((name) => !own.has(name) && !(name in globalThis));
  return [...new Set(outside), ...(nodes.some(isFunction) ? ['an inner function'] : [])];
}

test('every specialised loop stands alone', async () => {
  const { outputFiles } = await bundled('src/index.ts', { format: 'esm', platform: 'node', treeShaking: false });
  const { body } = parseAst(outputFiles[0].text);
  const statements = body.map((statement) => ({ statement, nodes: nodesOf(statement) }));
  const loops = new Set(passedTo('specialise', statements));
  expect(loops.size).toBeGreaterThan(20);
  const faults = [...loops].flatMap((name) => {
    const loop = body.find(({ type, id }) => type === 'FunctionDeclaration' && id.name === name);
    return (loop ? faultsOf(loop) : ['no declaration of its own']).map((fault) => `${name}: ${fault}`);
  });
  expect(faults).toEqual([]);
});

test.each([
  ['minified', { minify: true, keepNames: true }, true],
  ['rewritten to call helpers', { target: 'es2015' }, false],
])('code that is %s is copied only if the copy works', async (_, options, isCopied) => {
  const { outputFiles } = await bundled('exec/runtime/specialise.ts', { format: 'esm' });
  const { code } = await transform(outputFiles[0].text, options);
  const { specialise } = await import(`data:text/javascript;base64,${btoa(code)}`);
  const loop = (x) => x + 1;
  expect(specialise(loop, 0) !== loop).toBe(isCopied);
  expect(specialise(loop, 0)(1)).toBe(2);
});
