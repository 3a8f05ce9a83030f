// Generated data lives in bench/data, and is made once.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../data/', import.meta.url));
const LINES_PER_WRITE = 10_000;

/** The path of a data file. If it is missing, `make` writes it under another name first, so it is never half there. */
export async function dataFile(name, make) {
  const path = FOLDER + name;
  if (existsSync(path)) return path;
  mkdirSync(FOLDER, { recursive: true });
  console.error(`Generating ${name}`);
  await make(`${FOLDER}unfinished-${name}`);
  renameSync(`${FOLDER}unfinished-${name}`, path);
  return path;
}

/** `rows` gives arrays of fields, which are written as they are. */
export function csvFile(name, header, rows) {
  return dataFile(name, (path) => {
    const file = openSync(path, 'w');
    let lines = [header.join()];
    for (const row of rows()) {
      lines.push(row.join());
      if (lines.length < LINES_PER_WRITE) continue;
      writeSync(file, `${lines.join('\n')}\n`);
      lines = [];
    }
    if (lines.length > 0) writeSync(file, `${lines.join('\n')}\n`);
    closeSync(file);
  });
}
