// Changes text a character at a time from a table, and decodes only the texts in which that might go wrong.
import { type BytesBuilder, decodeText, writePoint } from '../../../columns/utf8.js';
import { characterWidth, codePointAt } from './bytes.js';

/** What becomes of these depends on their neighbours: marks and Hangul compose, and a sigma may be final. */
const CONTEXTUAL = /[\p{M}\p{Script=Hangul}Σ]/u;

const UNKNOWN = 0;
const UNMAPPED = 0xffff;

export class CharacterMap {
  /** By code point, filled in as they are met. */
  #table: Uint16Array | undefined;

  constructor(readonly change: (text: string) => string) {}

  /** The builder has room for as many bytes as the text has. */
  write(bytes: Uint8Array, start: number, end: number, builder: BytesBuilder): void {
    const table = (this.#table ??= new Uint16Array(UNMAPPED));
    const target = builder.bytes;
    let to = builder.size;
    for (let at = start; at < end; ) {
      const width = characterWidth(bytes[at]);
      const point = width === 1 ? bytes[at] : codePointAt(bytes, at);
      if (point < UNMAPPED && table[point] === UNKNOWN) table[point] = this.#lookUp(point);
      const changed = point < UNMAPPED ? table[point] : UNMAPPED;
      at += width;
      if (changed === UNMAPPED || widthOf(changed) > width || at > end) {
        builder.writeText(this.change(decodeText(bytes, start, end)));
        return;
      }
      to = writePoint(changed, target, to);
    }
    builder.size = to;
  }

  #lookUp(point: number): number {
    const character = String.fromCharCode(point);
    const changed = this.change(character);
    return changed.length === 1 && !CONTEXTUAL.test(character) ? changed.charCodeAt(0) : UNMAPPED;
  }
}

function widthOf(point: number): number {
  if (point < 0x80) return 1;
  return point < 0x800 ? 2 : 3;
}
