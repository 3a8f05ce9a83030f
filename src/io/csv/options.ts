// The options of read_csv, checked. What is undefined is left to detection.
import { OgiveError } from '../../../grammar/errors.js';
import type { FormatOptions } from '../format.js';
import {
  booleanOption,
  characterOption,
  checkOptionNames,
  choiceOption,
  countOption,
  delimiterOption,
  invalidOption,
  skipsErrors,
  textOption,
  textsOption,
  withoutAliases,
} from '../options.js';
import { DEFAULT_MAX_COLUMNS, DEFAULT_MAX_FIELD_SIZE } from '../text/limits.js';
import { type DeclaredTypes, typesOption } from '../type-names.js';

/** How values are spelt. */
export interface Spelling {
  /** These replace the usual markers of a missing value, and hold in every column. */
  readonly nulls?: readonly string[];
  readonly decimal?: string;
  readonly thousands?: string;
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
}

export interface CsvOptions {
  readonly delimiter?: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly comment?: string;
  readonly header?: boolean;
  readonly skip?: number;
  readonly names?: readonly string[];
  readonly types?: DeclaredTypes;
  readonly isAllText: boolean;
  readonly encoding?: string;
  readonly spelling: Spelling;
  readonly skipsErrors: boolean;
  readonly skipsEmptyRows: boolean;
  readonly maxFieldSize: number;
  readonly maxColumns: number;
}

const NAMES = [
  'delim',
  'quote',
  'escape',
  'comment',
  'header',
  'skip',
  'names',
  'types',
  'columns',
  'all_varchar',
  'encoding',
  'nullstr',
  'decimal_separator',
  'thousands',
  'dateformat',
  'timestampformat',
  'on_error',
  'skip_empty_rows',
  'max_field_size',
  'max_columns',
  'ignore_errors',
  // DuckDB needs these to do what is always done here.
  'auto_detect',
  'sample_size',
  'null_padding',
];

export const ALIASES = {
  sep: 'delim',
  delimiter: 'delim',
  separator: 'delim',
  column_names: 'names',
  column_types: 'types',
  dtypes: 'types',
  null: 'nullstr',
  date_format: 'dateformat',
  timestamp_format: 'timestampformat',
};

export function csvOptions(given: FormatOptions): CsvOptions {
  const options = withoutAliases(given, ALIASES);
  checkOptionNames(options, NAMES, 'read_csv');
  const columns = typesOption(options, 'columns');
  const checked: CsvOptions = {
    delimiter: delimiterOption(options, 'delim'),
    quote: characterOption(options, 'quote'),
    escape: characterOption(options, 'escape'),
    comment: characterOption(options, 'comment'),
    header: booleanOption(options, 'header'),
    skip: countOption(options, 'skip'),
    names: columns && !Array.isArray(columns) ? Object.keys(columns) : textsOption(options, 'names'),
    types: columns ?? typesOption(options, 'types'),
    isAllText: booleanOption(options, 'all_varchar') ?? false,
    encoding: textOption(options, 'encoding'),
    spelling: spellingOf(options),
    skipsErrors: skipsErrors(options),
    skipsEmptyRows: booleanOption(options, 'skip_empty_rows') ?? true,
    maxFieldSize: countOption(options, 'max_field_size') ?? DEFAULT_MAX_FIELD_SIZE,
    maxColumns: countOption(options, 'max_columns') ?? DEFAULT_MAX_COLUMNS,
  };
  if (checked.quote && checked.delimiter?.includes(checked.quote)) throw mustDiffer('delim', 'quote');
  return checked;
}

function spellingOf(options: FormatOptions): Spelling {
  const decimal = choiceOption(options, 'decimal_separator', ['.', ',']);
  const thousands = characterOption(options, 'thousands');
  if (decimal !== undefined && decimal === thousands) throw mustDiffer('decimal_separator', 'thousands');
  if (thousands && /[-+\de]/i.test(thousands)) throw invalidOption('thousands', 'a mark that is no part of a number');
  return {
    nulls: textsOption(options, 'nullstr'),
    decimal: decimal ?? (thousands === '.' ? ',' : undefined) ?? (thousands === ',' ? '.' : undefined),
    thousands,
    dateFormat: textOption(options, 'dateformat'),
    timestampFormat: textOption(options, 'timestampformat'),
  };
}

function mustDiffer(first: string, second: string): OgiveError {
  return new OgiveError('bind', `The options "${first}" and "${second}" must differ.`);
}
