// The numbers that parquet.thrift gives to things: https://github.com/apache/parquet-format

export const MAGIC = 'PAR1';

export const PHYSICAL = {
  boolean: 0,
  int32: 1,
  int64: 2,
  int96: 3,
  float: 4,
  double: 5,
  bytes: 6,
  fixedBytes: 7,
} as const;

export const REPETITION = { required: 0, optional: 1, repeated: 2 } as const;

/** The older annotations of types. Writers give these beside the logical types. */
export const CONVERTED = {
  utf8: 0,
  map: 1,
  mapKeyValue: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  timeMillis: 7,
  timeMicros: 8,
  timestampMillis: 9,
  timestampMicros: 10,
  uint32: 13,
  uint64: 14,
  json: 19,
  interval: 21,
} as const;

/** The fields of the LogicalType union. */
export const LOGICAL = {
  string: 1,
  map: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  time: 7,
  timestamp: 8,
  integer: 10,
  json: 12,
  uuid: 14,
  float16: 15,
} as const;

/** The fields of the TimeUnit union. */
export const TIME_UNIT = { milli: 1, micro: 2, nano: 3 } as const;

export const ENCODING = {
  plain: 0,
  plainDictionary: 2,
  runLength: 3,
  bitPacked: 4,
  deltaIntegers: 5,
  deltaLengths: 6,
  deltaBytes: 7,
  dictionary: 8,
  byteStreamSplit: 9,
} as const;

export const CODEC = { uncompressed: 0, snappy: 1, gzip: 2, lzo: 3, brotli: 4, lz4: 5, zstd: 6, lz4Raw: 7 } as const;

export const PAGE = { data: 0, dictionary: 2, dataV2: 3 } as const;

/** How many bits it takes to write numbers up to this one. */
export function bitWidthOf(largest: number): number {
  return 32 - Math.clz32(largest);
}
