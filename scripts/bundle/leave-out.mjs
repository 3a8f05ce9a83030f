// Code that never runs, but that a bundler cannot tell is dead. Each table lists the modules to empty, with the exports
// that are still touched. The package's and the browser's tests run on the result.
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

/**
 * Chevrotain mixes all its features into one class. Ogive has a lexer of its own, builds no concrete tree, recovers
 * from no error, and analyses its grammar in a test.
 */
const CHEVROTAIN = {
  'scan/lexer_public.js': { Lexer: '{ NA: /NOT_APPLICABLE/ }' },
  'parse/errors_public.js': {},
  'parse/cst/cst.js': {},
  'parse/cst/cst_visitor.js': {},
  'parse/grammar/checks.js': {},
  'parse/grammar/follow.js': {},
  'parse/grammar/interpreter.js': {},
  'parse/grammar/lookahead.js': {},
  'parse/grammar/gast/gast_resolver_public.js': {},
  'parse/grammar/llk_lookahead.js': {},
  'parse/parser/traits/looksahead.js': {
    LooksAhead: 'class { initLooksAhead({ maxLookahead }) { this.maxLookahead = maxLookahead } }',
  },
  'parse/parser/traits/context_assist.js': { ContentAssist: 'class { initContentAssist() {} }' },
  'parse/parser/traits/recoverable.js': {
    Recoverable:
      'class { initRecoverable() { this.recoveryEnabled = false } getHumanReadableRuleStack() { return [] } }',
  },
  'parse/parser/traits/gast_recorder.js': {
    GastRecorder: 'class { initGastRecorder() { this.RECORDING_PHASE = false } }',
  },
};

/** Browsers run on one thread. */
const THREADS = {
  'operators.ts': { inParallel: '() => undefined' },
  'fragment.ts': { fragmentTaskFor: '() => undefined' },
};

function emptyModules(build, folder, modules) {
  build.onLoad({ filter: folder }, async ({ path }) => {
    const kept = modules[path.split(folder).at(-1).replaceAll('\\', '/')];
    if (!kept) return undefined;
    const exported = (await readFile(path, 'utf8')).matchAll(
      /^export (?:async )?(?:class|const|function\*?|var) (\w+)/gm,
    );
    return { contents: Array.from(exported, ([, name]) => `export const ${name} = ${kept[name]};`).join('\n') };
  });
}

export const leaveOut = {
  name: 'leave-out',
  setup(build) {
    emptyModules(build, /[\\/]chevrotain[\\/]lib[\\/]src[\\/]/, CHEVROTAIN);
    emptyModules(build, /[\\/]@chevrotain[\\/]gast[\\/]lib[\\/]src[\\/]/, { 'model.js': {} });
    if (build.initialOptions.platform === 'browser') emptyModules(build, /[\\/]exec[\\/]parallel[\\/]/, THREADS);
    build.onResolve({ filter: /^lodash-es$/ }, ({ importer }) =>
      /[\\/]node_modules[\\/]chevrotain[\\/]/.test(importer)
        ? { path: fileURLToPath(new URL('lodash.mjs', import.meta.url)) }
        : undefined,
    );
  },
};
