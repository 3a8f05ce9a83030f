;; Finds the fields of simple records, in the steps that simple-records.ts takes. Arrays are given by their addresses,
;; and positions count from `text`. A separator is a delimiter or a line feed outside quotes.
(module
  (import "ogive" "memory" (memory 1))

  ;; V8 builds a vector constant again at each use, which is slower than loading a variable.
  (global $lineFeeds (mut v128) (v128.const i32x4 0x0a0a0a0a 0x0a0a0a0a 0x0a0a0a0a 0x0a0a0a0a))
  (global $returns (mut v128) (v128.const i32x4 0x0d0d0d0d 0x0d0d0d0d 0x0d0d0d0d 0x0d0d0d0d))
  (global $delimiters (mut v128) (v128.const i32x4 0 0 0 0))
  (global $quotes (mut v128) (v128.const i32x4 0 0 0 0))

  ;; Lists the separators before the first fault, or at least `most` of them, with a bit for each of 64 bytes at a time,
  ;; as simdjson does. It also lists the numbers of the fields that have doubled quotes.
  ;; Gives the two lists' lengths, the number of line feeds listed, and whether it saw a quote and a carriage return.
  (func (export "findSeparators")
    (param $text i32) (param $block i32) (param $end i32) (param $delimiter i32) (param $quote i32)
    (param $separators i32) (param $most i32) (param $escaped i32)
    (result i32 i32 i32 i32 i32)
    (local $part i32) (local $bytes v128) (local $count i32) (local $next i32) (local $escapedCount i32)
    (local $lineCount i32) (local $sawQuote i32) (local $sawReturn i32)
    (local $isSeparator i64) (local $isLineFeed i64) (local $isReturn i64) (local $isQuote i64)
    (local $inQuotes i64) (local $closes i64) (local $afterClose i64) (local $faults i64) (local $doubled i64)
    ;; The last bit of the block before, or for `wasInQuotes` 64 copies of it.
    (local $wasInQuotes i64) (local $wasSeparator i64) (local $wasClose i64) (local $wasReturn i64)

    (global.set $delimiters (i8x16.splat (local.get $delimiter)))
    (global.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $wasSeparator (i64.const 1))
    (loop $blocks
      (local.set $part (i32.const 64))
      (loop $parts
        (local.set $part (i32.sub (local.get $part) (i32.const 16)))
        (local.set $bytes (v128.load (i32.add (i32.add (local.get $text) (local.get $block)) (local.get $part))))
        (local.set $isSeparator
          (i64.or
            (i64.shl (local.get $isSeparator) (i64.const 16))
            (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (global.get $delimiters))))))
        (local.set $isLineFeed
          (i64.or
            (i64.shl (local.get $isLineFeed) (i64.const 16))
            (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (global.get $lineFeeds))))))
        (local.set $isReturn
          (i64.or
            (i64.shl (local.get $isReturn) (i64.const 16))
            (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (global.get $returns))))))
        (local.set $isQuote
          (i64.or
            (i64.shl (local.get $isQuote) (i64.const 16))
            (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $bytes) (global.get $quotes))))))
        (br_if $parts (local.get $part)))
      (local.set $isSeparator (i64.or (local.get $isSeparator) (local.get $isLineFeed)))

      (if (i64.ne
            (i64.or (i64.or (local.get $isQuote) (local.get $wasInQuotes)) (local.get $wasClose))
            (i64.const 0))
        (then
          (local.set $sawQuote (i32.const 1))
          ;; A byte is in quotes if there is an odd number of them up to it.
          (local.set $inQuotes (i64.xor (local.get $isQuote) (i64.shl (local.get $isQuote) (i64.const 1))))
          (local.set $inQuotes (i64.xor (local.get $inQuotes) (i64.shl (local.get $inQuotes) (i64.const 2))))
          (local.set $inQuotes (i64.xor (local.get $inQuotes) (i64.shl (local.get $inQuotes) (i64.const 4))))
          (local.set $inQuotes (i64.xor (local.get $inQuotes) (i64.shl (local.get $inQuotes) (i64.const 8))))
          (local.set $inQuotes (i64.xor (local.get $inQuotes) (i64.shl (local.get $inQuotes) (i64.const 16))))
          (local.set $inQuotes (i64.xor (local.get $inQuotes) (i64.shl (local.get $inQuotes) (i64.const 32))))
          (local.set $inQuotes (i64.xor (local.get $inQuotes) (local.get $wasInQuotes)))
          (local.set $wasInQuotes (i64.shr_s (local.get $inQuotes) (i64.const 63)))
          (local.set $isSeparator (i64.and (local.get $isSeparator) (i64.xor (local.get $inQuotes) (i64.const -1))))
          (local.set $isReturn (i64.and (local.get $isReturn) (i64.xor (local.get $inQuotes) (i64.const -1))))
          (local.set $closes (i64.and (local.get $isQuote) (i64.xor (local.get $inQuotes) (i64.const -1))))
          (local.set $afterClose (i64.or (i64.shl (local.get $closes) (i64.const 1)) (local.get $wasClose)))
          (local.set $wasClose (i64.shr_u (local.get $closes) (i64.const 63)))
          ;; A quote opens only after a separator or a closing one, and only punctuation follows a closing one.
          (local.set $faults
            (i64.or
              (i64.and
                (i64.and (local.get $isQuote) (local.get $inQuotes))
                (i64.xor
                  (i64.or
                    (i64.or (i64.shl (local.get $isSeparator) (i64.const 1)) (local.get $wasSeparator))
                    (local.get $afterClose))
                  (i64.const -1)))
              (i64.and
                (local.get $afterClose)
                (i64.xor
                  (i64.or (i64.or (local.get $isSeparator) (local.get $isReturn)) (local.get $isQuote))
                  (i64.const -1)))))
          (local.set $doubled (i64.and (local.get $afterClose) (local.get $isQuote)))
          (block $listed
            (loop $pairs
              (br_if $listed (i64.eqz (local.get $doubled)))
              (br_if $listed (i32.ge_u (local.get $escapedCount) (local.get $most)))
              (local.set $next
                (i32.add
                  (local.get $count)
                  (i32.wrap_i64
                    (i64.popcnt
                      (i64.shl (local.get $isSeparator) (i64.sub (i64.const 63) (i64.ctz (local.get $doubled))))))))
              (local.set $doubled (i64.and (local.get $doubled) (i64.sub (local.get $doubled) (i64.const 1))))
              ;; A field is listed once. The word before the list is -1.
              (local.set $part (i32.add (local.get $escaped) (i32.shl (local.get $escapedCount) (i32.const 2))))
              (i32.store (local.get $part) (local.get $next))
              (local.set $escapedCount
                (i32.add
                  (local.get $escapedCount)
                  (i32.ne (local.get $next) (i32.load (i32.sub (local.get $part) (i32.const 4))))))
              (br $pairs)))))
      (local.set $wasSeparator (i64.shr_u (local.get $isSeparator) (i64.const 63)))

      ;; Only a line feed follows a carriage return.
      (if (i64.ne (i64.or (local.get $isReturn) (local.get $wasReturn)) (i64.const 0))
        (then
          (local.set $sawReturn (i32.const 1))
          (local.set $faults
            (i64.or
              (local.get $faults)
              (i64.and
                (i64.or (i64.shl (local.get $isReturn) (i64.const 1)) (local.get $wasReturn))
                (i64.xor (local.get $isLineFeed) (i64.const -1)))))
          (local.set $wasReturn (i64.shr_u (local.get $isReturn) (i64.const 63)))))

      ;; The end of the text counts as a fault. Only the separators before the first one stay.
      (if (i32.lt_u (i32.sub (local.get $end) (local.get $block)) (i32.const 64))
        (then
          (local.set $faults
            (i64.or
              (local.get $faults)
              (i64.shl (i64.const 1) (i64.extend_i32_u (i32.sub (local.get $end) (local.get $block))))))))
      (local.set $isSeparator
        (i64.and
          (local.get $isSeparator)
          (i64.and (i64.sub (local.get $faults) (i64.const 1)) (i64.xor (local.get $faults) (i64.const -1)))))
      (local.set $lineCount
        (i32.add
          (local.get $lineCount)
          (i32.wrap_i64 (i64.popcnt (i64.and (local.get $isSeparator) (local.get $isLineFeed))))))

      ;; Four at a time, which the processor foresees better. Those beyond the last are overwritten.
      (local.set $next (i32.add (local.get $separators) (i32.shl (local.get $count) (i32.const 2))))
      (local.set $count (i32.add (local.get $count) (i32.wrap_i64 (i64.popcnt (local.get $isSeparator)))))
      (loop $fours
        (i32.store (local.get $next) (i32.add (local.get $block) (i32.wrap_i64 (i64.ctz (local.get $isSeparator)))))
        (local.set $isSeparator (i64.and (local.get $isSeparator) (i64.sub (local.get $isSeparator) (i64.const 1))))
        (i32.store offset=4
          (local.get $next) (i32.add (local.get $block) (i32.wrap_i64 (i64.ctz (local.get $isSeparator)))))
        (local.set $isSeparator (i64.and (local.get $isSeparator) (i64.sub (local.get $isSeparator) (i64.const 1))))
        (i32.store offset=8
          (local.get $next) (i32.add (local.get $block) (i32.wrap_i64 (i64.ctz (local.get $isSeparator)))))
        (local.set $isSeparator (i64.and (local.get $isSeparator) (i64.sub (local.get $isSeparator) (i64.const 1))))
        (i32.store offset=12
          (local.get $next) (i32.add (local.get $block) (i32.wrap_i64 (i64.ctz (local.get $isSeparator)))))
        (local.set $isSeparator (i64.and (local.get $isSeparator) (i64.sub (local.get $isSeparator) (i64.const 1))))
        (local.set $next (i32.add (local.get $next) (i32.const 16)))
        (br_if $fours (i64.ne (local.get $isSeparator) (i64.const 0))))

      (local.set $block (i32.add (local.get $block) (i32.const 64)))
      (br_if $blocks (i32.and (i64.eqz (local.get $faults)) (i32.lt_u (local.get $count) (local.get $most)))))
    (local.get $count)
    (local.get $escapedCount)
    (local.get $lineCount)
    (local.get $sawQuote)
    (local.get $sawReturn))

  ;; How many of the first `rows` end with a line feed after `width` separators, and are neither comments nor blank.
  ;; From here on, `separators` begins with the position before the first record.
  (func (export "countRecords")
    (param $text i32) (param $separators i32) (param $width i32) (param $rows i32) (param $comment i32)
    (result i32)
    (local $row i32) (local $start i32) (local $end i32) (local $firstByte i32)

    (block $stop
      (loop $next
        (br_if $stop (i32.ge_u (local.get $row) (local.get $rows)))
        (local.set $start (i32.add (i32.add (local.get $text) (i32.load (local.get $separators))) (i32.const 1)))
        (local.set $separators (i32.add (local.get $separators) (i32.shl (local.get $width) (i32.const 2))))
        (local.set $end (i32.add (local.get $text) (i32.load (local.get $separators))))
        (local.set $firstByte (i32.load8_u (local.get $start)))
        (br_if $stop (i32.ne (i32.load8_u (local.get $end)) (i32.const 0x0a)))
        (br_if $stop (i32.eq (local.get $firstByte) (local.get $comment)))
        (if (i32.le_u (i32.sub (local.get $end) (local.get $start)) (local.get $width))
          (then
            (br_if $stop (i32.lt_u (i32.sub (local.get $end) (local.get $start)) (local.get $width)))
            (br_if $stop (i32.eq (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (i32.const 0x0d)))))
        (if (i32.eq (local.get $width) (i32.const 1))
          (then (br_if $stop (i32.le_u (local.get $firstByte) (i32.const 0x20)))))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (br $next)))
    (local.get $row))

  ;; How many of the first `rows`, at least 1, have no line feed before their last separator.
  (func (export "countUnbroken")
    (param $text i32) (param $separators i32) (param $width i32) (param $rows i32) (result i32)
    (local $row i32) (local $last i32)

    (block $stop
      (loop $next
        (local.set $last (i32.add (local.get $separators) (i32.shl (local.get $width) (i32.const 2))))
        (loop $fields
          (local.set $separators (i32.add (local.get $separators) (i32.const 4)))
          (br_if $fields
            (i32.ne (i32.load8_u (i32.add (local.get $text) (i32.load (local.get $separators)))) (i32.const 0x0a))))
        (br_if $stop (i32.ne (local.get $separators) (local.get $last)))
        (br_if $next (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $rows)))))
    (local.get $row))

  ;; The ranges of one column, two rows at a time. `separators` points at the one before the column's first field.
  (func (export "gatherRanges")
    (param $separators i32) (param $width i32) (param $rows i32) (param $starts i32) (param $ends i32)
    (local $stride i32) (local $last i32) (local $pairs v128)

    (local.set $stride (i32.shl (local.get $width) (i32.const 2)))
    (local.set $last (i32.add (local.get $starts) (i32.shl (local.get $rows) (i32.const 2))))
    (loop $next
      (local.set $pairs
        (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23
          (v128.load64_zero (local.get $separators))
          (v128.load64_zero (i32.add (local.get $separators) (local.get $stride)))))
      (v128.store64_lane 0 (local.get $starts) (i32x4.sub (local.get $pairs) (v128.const i32x4 -1 -1 -1 -1)))
      (v128.store64_lane 1 (local.get $ends) (local.get $pairs))
      (local.set $separators (i32.add (local.get $separators) (i32.shl (local.get $stride) (i32.const 1))))
      (local.set $ends (i32.add (local.get $ends) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $starts (i32.add (local.get $starts) (i32.const 8))) (local.get $last)))))

  ;; Takes the carriage returns out of the last column's ranges.
  (func (export "dropReturns") (param $text i32) (param $rows i32) (param $ends i32)
    (local $end i32)

    (loop $next
      (local.set $end (i32.load (local.get $ends)))
      (i32.store
        (local.get $ends)
        (i32.sub
          (local.get $end)
          (i32.eq (i32.load8_u (i32.sub (i32.add (local.get $text) (local.get $end)) (i32.const 1))) (i32.const 0x0d))))
      (local.set $ends (i32.add (local.get $ends) (i32.const 4)))
      (br_if $next (local.tee $rows (i32.sub (local.get $rows) (i32.const 1))))))

  ;; Takes the enclosing quotes out of a column's ranges, and marks those fields with 1.
  (func (export "dropQuotes")
    (param $text i32) (param $rows i32) (param $starts i32) (param $ends i32) (param $marks i32) (param $quote i32)
    (local $start i32)

    (loop $next
      (local.set $start (i32.load (local.get $starts)))
      (if (i32.eq (i32.load8_u (i32.add (local.get $text) (local.get $start))) (local.get $quote))
        (then
          (i32.store (local.get $starts) (i32.add (local.get $start) (i32.const 1)))
          (i32.store (local.get $ends) (i32.sub (i32.load (local.get $ends)) (i32.const 1)))
          (i32.store8 (local.get $marks) (i32.const 1))))
      (local.set $starts (i32.add (local.get $starts) (i32.const 4)))
      (local.set $ends (i32.add (local.get $ends) (i32.const 4)))
      (local.set $marks (i32.add (local.get $marks) (i32.const 1)))
      (br_if $next (local.tee $rows (i32.sub (local.get $rows) (i32.const 1)))))))
