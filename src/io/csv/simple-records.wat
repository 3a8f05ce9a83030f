;; Finds the fields of simple records, from a bit for each of 64 bytes that says whether it is punctuation.
;; simple-records.ts describes what is simple, and lays out the memory. The text begins at address 0.
(module
  (import "ogive" "memory" (memory 1))

  ;; Gives the position reached, the number of rows, and all their marks joined with OR.
  (func (export "split")
    (param $recordStart i32) (param $end i32)
    (param $delimiter i32) (param $quote i32) (param $comment i32)
    (param $lastColumn i32) (param $capacity i32)
    (param $slots i32) (param $starts i32) (param $ends i32) (param $marks i32)
    (result i32 i32 i32)

    (local $delimiters v128) (local $quotes v128) (local $text v128)
    ;; The 64 bytes in hand, and those of them that are punctuation and have not been visited.
    (local $block i32) (local $punctuation i64) (local $part i32)
    (local $at i32) (local $byte i32)
    (local $row i32) (local $column i32) (local $slot i32)
    (local $fieldStart i32) (local $fieldEnd i32)
    ;; As in record.ts: 1 for a quoted field, and 3 if it has doubled quotes too.
    (local $mark i32) (local $allMarks i32)
    ;; A quote may open only here: at the field's start, or just after the quote that closed.
    (local $mayOpenAt i32) (local $isInQuotes i32)
    (local $hasCarriageReturn i32)

    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $block (i32.sub (local.get $recordStart) (i32.const 64)))
    (local.set $fieldStart (local.get $recordStart))
    (local.set $mayOpenAt (local.get $recordStart))

    (block $stop
      (loop $next
        (if (i64.eqz (local.get $punctuation))
          (then
            (local.set $block (i32.add (local.get $block) (i32.const 64)))
            (br_if $stop (i32.ge_u (local.get $block) (local.get $end)))
            (local.set $part (i32.const 64))
            (loop $parts
              (local.set $part (i32.sub (local.get $part) (i32.const 16)))
              (local.set $text (v128.load (i32.add (local.get $block) (local.get $part))))
              (local.set $punctuation
                (i64.or
                  (i64.shl (local.get $punctuation) (i64.const 16))
                  (i64.extend_i32_u
                    (i8x16.bitmask
                      (v128.or
                        (v128.or
                          (i8x16.eq (local.get $text) (local.get $delimiters))
                          (i8x16.eq (local.get $text) (local.get $quotes)))
                        (v128.or
                          (i8x16.eq (local.get $text) (i8x16.splat (i32.const 0x0a)))
                          (i8x16.eq (local.get $text) (i8x16.splat (i32.const 0x0d)))))))))
              (br_if $parts (local.get $part)))
            (br $next)))

        (local.set $at (i32.add (local.get $block) (i32.wrap_i64 (i64.ctz (local.get $punctuation)))))
        (local.set $punctuation (i64.and (local.get $punctuation) (i64.sub (local.get $punctuation) (i64.const 1))))
        (local.set $byte (i32.load8_u (local.get $at)))

        (if (i32.eq (local.get $byte) (local.get $quote))
          (then
            (if (local.get $isInQuotes)
              (then (local.set $mayOpenAt (i32.add (local.get $at) (i32.const 1))))
              (else
                (br_if $stop (i32.ne (local.get $at) (local.get $mayOpenAt)))
                (local.set $mark (select (i32.const 3) (i32.const 1) (local.get $mark)))
                (local.set $allMarks (i32.or (local.get $allMarks) (local.get $mark)))))
            (local.set $isInQuotes (i32.eqz (local.get $isInQuotes)))
            (br $next)))
        (br_if $next (local.get $isInQuotes))

        (if (i32.eq (local.get $byte) (i32.const 0x0d))
          (then
            (br_if $stop (i32.ne (i32.load8_u offset=1 (local.get $at)) (i32.const 0x0a)))
            (local.set $hasCarriageReturn (i32.const 1))
            (br $next)))

        ;; A delimiter or a line feed ends the field.
        (br_if $stop (i32.eq (i32.load8_u (local.get $fieldStart)) (i32.const 0x20)))
        (local.set $fieldEnd (i32.sub (local.get $at) (local.get $hasCarriageReturn)))
        (local.set $slot
          (i32.add
            (i32.load (i32.add (local.get $slots) (i32.shl (local.get $column) (i32.const 2))))
            (local.get $row)))
        (i32.store8 (i32.add (local.get $marks) (local.get $slot)) (local.get $mark))
        (if (local.get $mark)
          (then
            (br_if $stop (i32.ne (local.get $fieldEnd) (local.get $mayOpenAt)))
            (local.set $fieldStart (i32.add (local.get $fieldStart) (i32.const 1)))
            (local.set $fieldEnd (i32.sub (local.get $fieldEnd) (i32.const 1)))
            (local.set $mark (i32.const 0))))
        (i32.store (i32.add (local.get $starts) (i32.shl (local.get $slot) (i32.const 2))) (local.get $fieldStart))
        (i32.store (i32.add (local.get $ends) (i32.shl (local.get $slot) (i32.const 2))) (local.get $fieldEnd))
        (local.set $fieldStart (i32.add (local.get $at) (i32.const 1)))
        (local.set $mayOpenAt (local.get $fieldStart))

        (if (i32.ne (local.get $byte) (i32.const 0x0a))
          (then
            (br_if $stop (i32.eq (local.get $column) (local.get $lastColumn)))
            (local.set $column (i32.add (local.get $column) (i32.const 1)))
            (br $next)))

        ;; The record counts unless it is short, lies past the end, may be a comment or has only delimiters.
        (br_if $stop (i32.ne (local.get $column) (local.get $lastColumn)))
        (br_if $stop (i32.ge_u (local.get $at) (local.get $end)))
        (br_if $stop (i32.eq (i32.load8_u (local.get $recordStart)) (local.get $comment)))
        (br_if $stop
          (i32.eq
            (i32.sub (local.get $at) (local.get $recordStart))
            (i32.add (local.get $lastColumn) (local.get $hasCarriageReturn))))
        (local.set $recordStart (local.get $fieldStart))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (local.set $column (i32.const 0))
        (local.set $hasCarriageReturn (i32.const 0))
        (br_if $next (i32.lt_u (local.get $row) (local.get $capacity)))))

    (local.get $recordStart)
    (local.get $row)
    (local.get $allMarks)))
