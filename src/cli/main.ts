#!/usr/bin/env node
// The `ogive` command: runs one query and prints its rows.
import { escapeControls } from '../display/text.js';
import { OgiveError, sql } from '../index.js';

const words = process.argv.slice(2);

if (words.length === 1) {
  try {
    if (process.stdout.isTTY) await sql(words[0]).show();
    else process.stdout.write(await sql(words[0]).toCSV());
  } catch (error) {
    if (!(error instanceof OgiveError)) throw error;
    console.error('%s', error.message.split('\n').map(escapeControls).join('\n'));
    process.exitCode = 1;
  }
} else {
  console.error('Usage: ogive "SELECT …"');
  process.exitCode = 2;
}
