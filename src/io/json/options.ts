import type { FormatOptions } from '../format.js';
import { booleanOption, checkOptionNames, choiceOption, countOption, skipsErrors, textOption } from '../options.js';
import { DEFAULT_MAX_COLUMNS, DEFAULT_MAX_DEPTH, DEFAULT_MAX_FIELD_SIZE } from '../text/limits.js';
import { type DeclaredTypes, typesOption } from '../type-names.js';

export interface JsonOptions {
  /** Whether the file is one array of records. Undefined leaves it to detection. */
  readonly isArray?: boolean;
  /** The only columns to give, with their types. */
  readonly columns?: DeclaredTypes;
  readonly types?: DeclaredTypes;
  readonly encoding?: string;
  readonly skipsErrors: boolean;
  readonly maxDepth: number;
  readonly maxFieldSize: number;
  readonly maxColumns: number;
}

const NAMES = [
  'format',
  'array',
  'columns',
  'types',
  'encoding',
  'on_error',
  'ignore_errors',
  'max_depth',
  'max_field_size',
  'max_columns',
  // DuckDB needs these to do what is always done here.
  'auto_detect',
  'sample_size',
  'maximum_object_size',
];

export function jsonOptions(options: FormatOptions): JsonOptions {
  checkOptionNames(options, NAMES, 'read_json');
  const form = choiceOption(options, 'format', ['auto', 'array', 'newline_delimited', 'nd', 'unstructured']) ?? 'auto';
  return {
    isArray: form === 'auto' ? booleanOption(options, 'array') : form === 'array',
    columns: typesOption(options, 'columns'),
    types: typesOption(options, 'types'),
    encoding: textOption(options, 'encoding'),
    skipsErrors: skipsErrors(options),
    maxDepth: countOption(options, 'max_depth') ?? DEFAULT_MAX_DEPTH,
    maxFieldSize: countOption(options, 'max_field_size') ?? DEFAULT_MAX_FIELD_SIZE,
    maxColumns: countOption(options, 'max_columns') ?? DEFAULT_MAX_COLUMNS,
  };
}
