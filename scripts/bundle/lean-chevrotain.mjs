// Chevrotain mixes all its features into one class, so a bundler cannot drop any. Ogive has a lexer of its own, builds
// no concrete tree, recovers from no error, and analyses its grammar in a test. This leaves those parts out.
import { readFile } from 'node:fs/promises';

/** The modules to empty, each with the exports that the parser's constructor touches. */
const EMPTIED = {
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
  'parse/parser/traits/looksahead.js': { LooksAhead: 'class { initLooksAhead() {} }' },
  'parse/parser/traits/context_assist.js': { ContentAssist: 'class { initContentAssist() {} }' },
  'parse/parser/traits/recoverable.js': { Recoverable: 'class { initRecoverable() { this.recoveryEnabled = false } }' },
  'parse/parser/traits/gast_recorder.js': {
    GastRecorder: 'class { initGastRecorder() { this.RECORDING_PHASE = false } }',
  },
};

export const leanChevrotain = {
  name: 'lean-chevrotain',
  setup(build) {
    build.onLoad({ filter: /[\\/]chevrotain[\\/]lib[\\/]src[\\/]/ }, async ({ path }) => {
      const kept = EMPTIED[path.replaceAll('\\', '/').split('/lib/src/').at(-1)];
      if (!kept) return undefined;
      const exported = (await readFile(path, 'utf8')).matchAll(/^export (?:class|const|function|var) (\w+)/gm);
      return { contents: Array.from(exported, ([, name]) => `export const ${name} = ${kept[name]};`).join('\n') };
    });
  },
};
