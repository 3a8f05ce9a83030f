;; Reads the commonest spellings of numbers and dates, a whole cell at a time. vector-values.ts says which they are.
;; Row r covers the bytes from text + starts[r] up to text + ends[r]. Each loop fills in `values` from `row` on,
;; and gives the first row that it cannot read, or `count`.
(module
  (import "ogive" "memory" (memory 1))

  ;; V8 builds a vector constant again at each use, which is slower than loading a variable.
  (global $zeros (mut v128) (v128.const i8x16 48 48 48 48 48 48 48 48 48 48 48 48 48 48 48 48))
  (global $nines (mut v128) (v128.const i8x16 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9))
  (global $lanes (mut v128) (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
  (global $marks (mut v128) (v128.const i32x4 0 0 0 0))
  ;; The factors that join neighbours: digits into pairs, pairs into fours, and fours into eights.
  (global $tens (mut v128) (v128.const i16x8 0xa01 0xa01 0xa01 0xa01 0xa01 0xa01 0xa01 0xa01))
  (global $hundreds (mut v128) (v128.const i16x8 100 1 100 1 100 1 100 1))
  (global $tenThousands (mut v128) (v128.const i16x8 10000 1 10000 1 10000 1 10000 1))

  ;; For two integers side by side: where each one's length is, and each byte's place from the right. Then the same
  ;; places without the last, and the minus sign as it differs from the digit 0.
  (global $lengthLanes (mut v128) (v128.const i8x16 0 0 0 0 0 0 0 0 4 4 4 4 4 4 4 4))
  (global $places (mut v128) (v128.const i8x16 7 6 5 4 3 2 1 0 7 6 5 4 3 2 1 0))
  (global $leadingPlaces (mut v128) (v128.const i8x16 -1 -1 -1 -1 -1 -1 -1 0 -1 -1 -1 -1 -1 -1 -1 0))
  (global $minuses (mut v128) (v128.const i8x16 29 29 29 29 29 29 29 29 29 29 29 29 29 29 29 29))

  ;; "0000-00-00 00:00", the most that each byte may differ from it, and where its digits are.
  (global $pattern (mut v128) (v128.const i8x16 48 48 48 48 45 48 48 45 48 48 32 48 48 58 48 48))
  (global $leeway (mut v128) (v128.const i8x16 9 9 9 9 0 9 9 0 9 9 255 9 9 0 9 9))
  (global $digitLanes (mut v128) (v128.const i8x16 0 1 2 3 5 6 8 9 11 12 14 15 4 4 4 4))
  (global $inCell (mut v128) (v128.const i32x4 0 0 0 0))
  ;; The bounds of the century, year, month, day, hour and minute.
  (global $least (mut v128) (v128.const i16x8 0 0 1 1 0 0 0 0))
  (global $greatest (mut v128) (v128.const i16x8 99 99 12 31 23 59 0 0))

  ;; Two rows at a time, so it may stop one row early.
  (func (export "integers")
    (param $text i32) (param $starts i32) (param $ends i32) (param $count i32) (param $values i32) (param $row i32)
    (result i32)
    (local $offset i32) (local $end i32) (local $lengths v128) (local $digits v128)
    (local $isFirst v128) (local $isMinus v128)

    (local.set $text (i32.sub (local.get $text) (i32.const 8)))
    (local.set $count (i32.sub (local.get $count) (i32.const 1)))
    (block $stop
      (loop $rows
        (br_if $stop (i32.ge_s (local.get $row) (local.get $count)))
        (local.set $offset (i32.shl (local.get $row) (i32.const 2)))
        (local.set $end (i32.add (local.get $ends) (local.get $offset)))
        ;; Less one, so that those from 1 to 8 fit three bits.
        (local.set $lengths
          (i32x4.add
            (v128.load64_zero (local.get $end))
            (v128.not (v128.load64_zero (i32.add (local.get $starts) (local.get $offset))))))
        (br_if $stop
          (i64.ne (i64.and (i64x2.extract_lane 0 (local.get $lengths)) (i64.const 0xfffffff8fffffff8)) (i64.const 0)))
        ;; Each cell is at the right end of its half.
        (local.set $lengths (i8x16.swizzle (local.get $lengths) (global.get $lengthLanes)))
        (local.set $digits
          (v128.xor
            (global.get $zeros)
            (v128.load64_lane 1
              (i32.add (local.get $text) (i32.load offset=4 (local.get $end)))
              (v128.load64_zero (i32.add (local.get $text) (i32.load (local.get $end)))))))
        (local.set $isFirst (i8x16.eq (local.get $lengths) (global.get $places)))
        (local.set $isMinus
          (v128.and
            (v128.and (local.get $isFirst) (global.get $leadingPlaces))
            (i8x16.eq (local.get $digits) (global.get $minuses))))
        (local.set $digits
          (v128.andnot
            (local.get $digits)
            (v128.or (local.get $isMinus) (i8x16.gt_s (global.get $places) (local.get $lengths)))))
        ;; Now the first digit. It may be a zero only if it is the last too.
        (local.set $isFirst
          (v128.xor (local.get $isFirst) (v128.or (local.get $isMinus) (i64x2.shl (local.get $isMinus) (i32.const 8)))))
        (br_if $stop
          (v128.any_true
            (v128.or
              (i8x16.sub_sat_u (local.get $digits) (global.get $nines))
              (v128.and
                (v128.and (local.get $isFirst) (global.get $leadingPlaces))
                (i8x16.eq (local.get $digits) (v128.const i32x4 0 0 0 0))))))

        (local.set $digits (i16x8.shr_u (i16x8.mul (local.get $digits) (global.get $tens)) (i32.const 8)))
        (local.set $digits (i32x4.dot_i16x8_s (local.get $digits) (global.get $hundreds)))
        (local.set $digits (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits)))
        (local.set $digits (i32x4.dot_i16x8_s (local.get $digits) (global.get $tenThousands)))
        ;; All ones for a cell without a minus, with which the next step leaves its value as it is.
        (local.set $isMinus (i64x2.eq (local.get $isMinus) (v128.const i32x4 0 0 0 0)))
        (local.set $isMinus (i16x8.narrow_i32x4_s (local.get $isMinus) (local.get $isMinus)))
        (v128.store64_lane 0
          (i32.add (local.get $values) (local.get $offset))
          (i32x4.sub (local.get $isMinus) (v128.xor (local.get $digits) (local.get $isMinus))))
        (local.set $row (i32.add (local.get $row) (i32.const 2)))
        (br $rows)))
    (local.get $row))

  ;; `mark` is the decimal mark. `zero` is added to each value: 0 turns -0 into 0, and -0 changes nothing.
  (func (export "decimals")
    (param $text i32) (param $starts i32) (param $ends i32) (param $count i32) (param $values i32) (param $row i32)
    (param $powersOfTen i32) (param $mark i32) (param $zero f64)
    (result i32)
    (local $offset i32) (local $start i32) (local $end i32) (local $isNegative i32) (local $length i32)
    (local $digits v128)
    (local $markLane i32) (local $hasMark i32) (local $places i32) (local $wholeDigits i32)

    (global.set $marks (i8x16.splat (i32.xor (local.get $mark) (i32.const 0x30))))
    (block $stop
      (loop $rows
        (br_if $stop (i32.ge_u (local.get $row) (local.get $count)))
        (local.set $offset (i32.shl (local.get $row) (i32.const 2)))
        (local.set $start (i32.add (local.get $text) (i32.load (i32.add (local.get $starts) (local.get $offset)))))
        (local.set $end (i32.add (local.get $text) (i32.load (i32.add (local.get $ends) (local.get $offset)))))
        (local.set $isNegative (i32.eq (i32.load8_u (local.get $start)) (i32.const 0x2d)))
        (local.set $start (i32.add (local.get $start) (local.get $isNegative)))
        (local.set $length (i32.sub (local.get $end) (local.get $start)))
        ;; The cell is at the right end, with zeros before it.
        (local.set $digits
          (v128.and
            (v128.xor (v128.load (i32.sub (local.get $end) (i32.const 16))) (global.get $zeros))
            (i8x16.gt_s (global.get $lanes) (i8x16.splat (i32.sub (i32.const 15) (local.get $length))))))
        ;; The lane is -1 if there is no mark. The digits before it move up over it.
        (local.set $markLane
          (i32.sub (i32.const 31) (i32.clz (i8x16.bitmask (i8x16.eq (local.get $digits) (global.get $marks))))))
        (local.set $digits
          (i8x16.swizzle
            (local.get $digits)
            (i8x16.add (global.get $lanes) (i8x16.le_s (global.get $lanes) (i8x16.splat (local.get $markLane))))))
        (local.set $hasMark (i32.ge_s (local.get $markLane) (i32.const 0)))
        (local.set $places (i32.and (i32.sub (i32.const 15) (local.get $markLane)) (i32.const 15)))
        (local.set $length (i32.sub (local.get $length) (local.get $hasMark)))
        (local.set $wholeDigits (i32.sub (local.get $length) (local.get $places)))

        (br_if $stop (i32.gt_s (local.get $length) (i32.const 15)))
        (br_if $stop (i32.lt_s (local.get $wholeDigits) (i32.const 1)))
        (br_if $stop (i32.eq (local.get $markLane) (i32.const 15)))
        (br_if $stop (v128.any_true (i8x16.sub_sat_u (local.get $digits) (global.get $nines))))
        ;; A zero may not lead other digits.
        (br_if $stop
          (i32.lt_s
            (i32.and
              (i32.sub (i32.load8_u (local.get $start)) (i32.const 0x31))
              (i32.sub (i32.const 1) (local.get $wholeDigits)))
            (i32.const 0)))

        ;; Neighbours join, into two numbers of eight digits.
        (local.set $digits (i16x8.shr_u (i16x8.mul (local.get $digits) (global.get $tens)) (i32.const 8)))
        (local.set $digits (i32x4.dot_i16x8_s (local.get $digits) (global.get $hundreds)))
        (local.set $digits (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits)))
        (local.set $digits (i32x4.dot_i16x8_s (local.get $digits) (global.get $tenThousands)))
        (local.set $digits (f64x2.convert_low_i32x4_s (local.get $digits)))
        ;; Both sides of the division are exact, so it rounds correctly.
        (f64.store
          (i32.add (local.get $values) (i32.shl (local.get $offset) (i32.const 1)))
          (f64.add
            (local.get $zero)
            (f64.copysign
              (f64.div
                (f64.add
                  (f64.mul (f64x2.extract_lane 0 (local.get $digits)) (f64.const 1e8))
                  (f64x2.extract_lane 1 (local.get $digits)))
                (f64.load (i32.add (local.get $powersOfTen) (i32.shl (local.get $places) (i32.const 3)))))
              (f64.reinterpret_i64 (i64.shl (i64.extend_i32_u (local.get $isNegative)) (i64.const 63))))))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (br $rows)))
    (local.get $row))

  ;; Cells of `size` bytes: 10 for dates, which give 32-bit days, and 19 or 20 for timestamps, which give microseconds.
  ;; `monthStarts` has the first day of each month of `years` years from `firstYear`, and of the month after them.
  (func (export "moments")
    (param $text i32) (param $starts i32) (param $ends i32) (param $count i32) (param $values i32) (param $row i32)
    (param $monthStarts i32) (param $size i32) (param $firstYear i32) (param $years i32)
    (result i32)
    (local $offset i32) (local $start i32) (local $digits v128) (local $pairs v128)
    (local $year i32) (local $month i32) (local $days i32) (local $byte i32) (local $seconds i32)

    (global.set $inCell (i8x16.lt_s (global.get $lanes) (i8x16.splat (local.get $size))))
    (block $stop
      (loop $rows
        (br_if $stop (i32.ge_u (local.get $row) (local.get $count)))
        (local.set $offset (i32.shl (local.get $row) (i32.const 2)))
        (local.set $start (i32.load (i32.add (local.get $starts) (local.get $offset))))
        (br_if $stop
          (i32.ne
            (i32.load (i32.add (local.get $ends) (local.get $offset)))
            (i32.add (local.get $start) (local.get $size))))
        (local.set $start (i32.add (local.get $start) (local.get $text)))
        (local.set $digits
          (v128.and
            (global.get $inCell)
            (v128.xor (v128.load (local.get $start)) (global.get $pattern))))
        (br_if $stop
          (v128.any_true (i8x16.sub_sat_u (local.get $digits) (global.get $leeway))))
        (local.set $digits (i8x16.swizzle (local.get $digits) (global.get $digitLanes)))
        (local.set $pairs (i16x8.shr_u (i16x8.mul (local.get $digits) (global.get $tens)) (i32.const 8)))
        (br_if $stop
          (v128.any_true
            (v128.or
              (i16x8.sub_sat_u (global.get $least) (local.get $pairs))
              (i16x8.sub_sat_u (local.get $pairs) (global.get $greatest)))))

        (local.set $year
          (i32.sub
            (i32.add
              (i32.mul (i16x8.extract_lane_u 0 (local.get $pairs)) (i32.const 100))
              (i16x8.extract_lane_u 1 (local.get $pairs)))
            (local.get $firstYear)))
        (br_if $stop (i32.ge_u (local.get $year) (local.get $years)))
        ;; The address of the next month's first day.
        (local.set $month
          (i32.add
            (local.get $monthStarts)
            (i32.shl
              (i32.add (i32.mul (local.get $year) (i32.const 12)) (i16x8.extract_lane_u 2 (local.get $pairs)))
              (i32.const 2))))
        (local.set $days
          (i32.add
            (i32.load (i32.sub (local.get $month) (i32.const 4)))
            (i32.sub (i16x8.extract_lane_u 3 (local.get $pairs)) (i32.const 1))))
        (br_if $stop (i32.ge_s (local.get $days) (i32.load (local.get $month))))

        (if (i32.eq (local.get $size) (i32.const 10))
          (then (i32.store (i32.add (local.get $values) (local.get $offset)) (local.get $days)))
          (else
            ;; A space or T before the time, a colon and two digits after it, and a Z if the size allows.
            (local.set $byte (i32.load8_u offset=10 (local.get $start)))
            (br_if $stop
              (i32.and (i32.ne (local.get $byte) (i32.const 0x20)) (i32.ne (local.get $byte) (i32.const 0x54))))
            (br_if $stop (i32.ne (i32.load8_u offset=16 (local.get $start)) (i32.const 0x3a)))
            (local.set $seconds (i32.sub (i32.load8_u offset=17 (local.get $start)) (i32.const 0x30)))
            (local.set $byte (i32.sub (i32.load8_u offset=18 (local.get $start)) (i32.const 0x30)))
            (br_if $stop (i32.gt_u (local.get $seconds) (i32.const 5)))
            (br_if $stop (i32.gt_u (local.get $byte) (i32.const 9)))
            (if (i32.eq (local.get $size) (i32.const 20))
              (then (br_if $stop (i32.ne (i32.load8_u offset=19 (local.get $start)) (i32.const 0x5a)))))
            (local.set $seconds
              (i32.add
                (i32.add (i32.mul (local.get $seconds) (i32.const 10)) (local.get $byte))
                (i32.add
                  (i32.mul (i16x8.extract_lane_u 4 (local.get $pairs)) (i32.const 3600))
                  (i32.mul (i16x8.extract_lane_u 5 (local.get $pairs)) (i32.const 60)))))
            (f64.store
              (i32.add (local.get $values) (i32.shl (local.get $offset) (i32.const 1)))
              (f64.add
                (f64.mul (f64.convert_i32_s (local.get $days)) (f64.const 86_400e6))
                (f64.mul (f64.convert_i32_s (local.get $seconds)) (f64.const 1e6))))))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (br $rows)))
    (local.get $row)))
