import { type Column, withValidity } from '../../../exec/columns/column.js';
import { skipBlanks, trimEnd } from '../text/ascii.js';
import { TextPacker } from '../text/packer.js';
import type { Cells } from './cells.js';
import type { Classifier } from './classify.js';
import { QUOTED } from './record.js';

/** An empty field is NULL and `""` is empty text. Gives undefined if a column of quoted text has a bare value. */
export function textConverter(
  markers: 'none' | 'unquoted' | 'all',
  classifier: Classifier,
): (cells: Cells) => Column | undefined {
  const packer = new TextPacker();
  const hasOwnMarkers = classifier.spelling.nulls !== undefined;
  return (cells) => {
    let validity: Uint8Array | null | undefined;
    if (markers === 'all' || hasOwnMarkers) validity = validityWithMarkers(cells, classifier, markers === 'all');
    else validity = markers === 'none' ? validityOfFilled(cells) : validityOfQuoted(cells, classifier);
    return validity === undefined ? undefined : withValidity(packer.pack(cells.bytes, cells, cells.machine), validity);
  };
}

function validityOfFilled({ starts, ends, marks }: Cells): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] < ends[row] || marks[row] !== 0) continue;
    validity ??= new Uint8Array(starts.length).fill(1);
    validity[row] = 0;
  }
  return validity;
}

function validityOfQuoted(
  { bytes, starts, ends, marks }: Cells,
  classifier: Classifier,
): Uint8Array | null | undefined {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < starts.length; row++) {
    if (marks[row] & QUOTED) continue;
    const start = skipBlanks(bytes, starts[row], ends[row]);
    if (start === ends[row] && start > starts[row]) continue;
    if (start < ends[row] && !classifier.isMarker(bytes, start, trimEnd(bytes, start, ends[row]))) return undefined;
    validity ??= new Uint8Array(starts.length).fill(1);
    validity[row] = 0;
  }
  return validity;
}

/** A quoted marker is text, unless the column is bound for another type. */
function validityWithMarkers(
  { bytes, starts, ends, marks }: Cells,
  classifier: Classifier,
  isTyped: boolean,
): Uint8Array {
  const validity = new Uint8Array(starts.length);
  for (let row = 0; row < starts.length; row++) {
    const start = skipBlanks(bytes, starts[row], ends[row]);
    const end = trimEnd(bytes, start, ends[row]);
    const isEmpty = isTyped ? start === end : starts[row] === ends[row];
    const isMissing = isEmpty || classifier.isMarker(bytes, start, end);
    validity[row] = isMissing && (isTyped || (marks[row] & QUOTED) === 0) ? 0 : 1;
  }
  return validity;
}
