/** How a file parts its fields. Plain data, so that it can be sent to a thread. */
export interface Dialect {
  /** Empty if each line is one field. */
  readonly delimiter: string;
  /** Whether any run of spaces and tabs is one delimiter. */
  readonly isSpaced: boolean;
  /** One ASCII character, or empty. */
  readonly quote: string;
  /** What goes before a quote inside quotes: the quote again, or a backslash. */
  readonly escape: string;
  /** Whether spaces around a field are padding. */
  readonly isPadded: boolean;
}

/** What is known of a file before its values are read. */
export interface Layout {
  readonly dialect: Dialect;
  /** Where the table begins, with its header, as an offset in the UTF-8 text. */
  readonly top: number;
  /** Where the rows begin. */
  readonly start: number;
  readonly hasHeader: boolean;
  readonly names: readonly string[];
  /** The columns after this many have no name. They come of trailing delimiters, unless they turn out to hold values. */
  readonly namedWidth: number;
  /** The character that begins a comment line, or empty. */
  readonly comment: string;
  /** Whether the file was seen to have comments, or the user said that it has. */
  readonly comments: 'unseen' | 'seen' | 'declared';
  /** What the user should know of these guesses, each as the rest of a sentence that begins with the file's name. */
  readonly doubts: readonly string[];
}

/** The character's code, or a number that no byte equals. */
export function byteOf(character: string): number {
  return character === '' ? -1 : character.charCodeAt(0);
}
