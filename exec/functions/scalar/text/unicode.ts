// Normal forms, accents, transliteration and the order of a language.
import { INTEGER, VARCHAR } from '../../../../planner/types.js';
import { type SqlFunction, scalar } from '../../definition.js';
import { invalid, remembered } from '../arguments.js';
import { changingText } from './case.js';

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function normalize(text: string, form: string): string {
  const name = form.toUpperCase();
  if (!NORMAL_FORMS.includes(name)) invalid(`'${form}' is not a normal form. They are ${NORMAL_FORMS.join(', ')}.`);
  return text.normalize(name);
}

function stripAccents(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').normalize('NFC');
}

/** Each character, in lower case, and then its spelling. Letters that are only accented ones are not here. */
const SPELLINGS = [
  'ßss æae œoe øo łl đd ðd þth ħh ıi ĸq ŋn ŧt ƒf əe ɛe ɔo ƀb ɓb ɗd ƙk ƴy ƶz ʒz',
  'αa βb γg δd εe ζz ηi θth ιi κk λl μm νn ξx οo πp ρr σs ςs τt υy φf χch ψps ωo',
  'аa бb вv гg ґg дd еe ёyo єye жzh зz иi іi їyi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch',
  'ъ ыy ь эe юyu яya ђdj јj љlj њnj ћc џdz ѕdz',
  `‘' ’' ‚' ‛' ′' ʼ' ʻ' “" ”" „" «<< »>> ‹< ›> ‐- ‒- –- —- ―- −- ⁄/ ×x ÷/ ±+/- ·. •* ¡! ¿? ©(C) ®(R) €EUR £GBP ¥JPY`,
];

let spellings: Map<string, string> | undefined;

function spellingOf(character: string): string | undefined {
  const entries = (): string[] => SPELLINGS.join(' ').split(' ');
  spellings ??= new Map(entries().map((entry) => [entry[0], entry.slice(1)]));
  return spellings.get(character.toLowerCase());
}

/** A capital that becomes several letters is all capitals unless a small letter follows: Þór is Thor. */
function transliterate(character: string, next: string): string {
  const spelling = spellingOf(character);
  if (spelling === undefined) {
    const parts = character.normalize('NFKD');
    return parts === character ? (/[\p{M}\p{Cf}]/u.test(character) ? '' : '?') : toAscii(parts);
  }
  if (character === character.toLowerCase()) return spelling;
  return /\p{Ll}/u.test(next) ? spelling.slice(0, 1).toUpperCase() + spelling.slice(1) : spelling.toUpperCase();
}

function toAscii(text: string): string {
  return text.replace(/\P{ASCII}(?=(.?))/gsu, transliterate);
}

function collator(tag: string): Intl.Collator {
  try {
    if (Intl.Collator.supportedLocalesOf(tag).length > 0) return new Intl.Collator(tag);
  } catch {
    // A malformed tag gets the same message as an unknown one.
  }
  return invalid(`There is no collation for '${tag}'. Use a BCP 47 tag such as 'pl'.`);
}

export const unicodeFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'normalize',
    parameters: ['text', 'form'],
    description: 'A Unicode normal form: NFC (the default), NFD, NFKC or NFKD.',
    example: { sql: "normalize('ﬁne m³', 'NFKD')", result: 'fine m3' },
    overloads: [
      ...changingText((text) => text.normalize()),
      { args: [VARCHAR, VARCHAR], returns: VARCHAR, row: normalize },
    ],
  }),
  scalar({
    name: 'nfc_normalize',
    parameters: ['text'],
    description: 'The Unicode normal form NFC, in which accents are joined to their letters.',
    example: { sql: "length(nfc_normalize('e' || chr(769)))", result: '1' },
    overloads: changingText((text) => text.normalize()),
  }),
  scalar({
    name: 'strip_accents',
    parameters: ['text'],
    description: 'Removes accents and other combining marks.',
    example: { sql: "strip_accents('crème brûlée')", result: 'creme brulee' },
    overloads: changingText(stripAccents),
  }),
  scalar({
    name: 'to_ascii',
    parameters: ['text'],
    description:
      'Spells Latin, Greek and Cyrillic letters and common punctuation in ASCII. Any other character becomes `?`.',
    example: { sql: "to_ascii('Łódź, Fußweg')", result: 'Lodz, Fussweg' },
    overloads: changingText((text) => toAscii(text.normalize())),
  }),
  scalar({
    name: 'collation_compare',
    parameters: ['a', 'b', 'language'],
    description: '−1, 0 or 1, as a sorts before, with or after b in the order of a BCP 47 language tag.',
    example: { sql: "collation_compare('łąka', 'mak', 'pl')", result: '-1' },
    overloads: [
      {
        args: [VARCHAR, VARCHAR, VARCHAR],
        returns: INTEGER,
        prepareRow: () => {
          const collatorFor = remembered(collator);
          return (a: string, b: string, tag: string) => Math.sign(collatorFor(tag).compare(a, b));
        },
      },
    ],
  }),
];
