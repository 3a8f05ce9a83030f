// Text as a terminal shows it.
import { eastAsianWidth } from 'get-east-asian-width';

/** Control characters, line separators, and the marks that reverse the direction of what follows. */
const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const PLAIN = /^[ -~]*$/;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\uFE0F/u;

let segmenter: Intl.Segmenter | undefined;

/** Text that cannot move the cursor, change colours or break the line. */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (character) => {
    const digits = character.charCodeAt(0).toString(16);
    return SHORT_ESCAPES[character] ?? (digits.length > 2 ? `\\u${digits}` : `\\x${digits.padStart(2, '0')}`);
  });
}

/** The cells that text without control characters takes. */
export function displayWidth(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const { segment } of graphemesOf(text)) width += graphemeWidth(segment);
  return width;
}

/** The text, cut short with an ellipsis if it takes more than `width` cells. */
export function truncate(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  let used = 0;
  for (const { segment, index } of graphemesOf(text)) {
    used += graphemeWidth(segment);
    if (used >= width) return `${text.slice(0, index)}…`;
  }
  return text;
}

function graphemesOf(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(text);
}

function graphemeWidth(grapheme: string): number {
  if (INVISIBLE.test(grapheme)) return 0;
  return EMOJI.test(grapheme) ? 2 : eastAsianWidth(grapheme.codePointAt(0)!);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, displayWidth(text)), 0);
}
