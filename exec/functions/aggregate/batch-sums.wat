;; Sums and counts one batch by group. The cells are at address 0, the rows' groups at 0x10000 and their values at 0x20000.
;; `size` is four times the number of rows, of which there is at least one.
(module
  (import "ogive" "memory" (memory 1))

  ;; A cell is one 64-bit number. Each row adds 2^48 to count itself, and its value plus 2^31, which is not negative.
  (func (export "integers") (param $size i32)
    (local $at i32) (local $cell i32)

    (loop $rows
      (local.set $cell (i32.shl (i32.load offset=0x10000 (local.get $at)) (i32.const 3)))
      (i64.store
        (local.get $cell)
        (i64.add
          (i64.add (i64.load32_s offset=0x20000 (local.get $at)) (i64.const 0x1_0000_8000_0000))
          (i64.load (local.get $cell))))
      (br_if $rows (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $size)))))

  ;; A cell is three doubles: the sum, the rounding error that it has dropped (by Knuth's two-sum), and the count.
  (func (export "doubles") (param $size i32)
    (local $at i32) (local $cell i32) (local $value f64) (local $before f64) (local $sum f64) (local $added f64)

    (loop $rows
      (local.set $cell (i32.mul (i32.load offset=0x10000 (local.get $at)) (i32.const 24)))
      (local.set $value (f64.load offset=0x20000 (i32.shl (local.get $at) (i32.const 1))))
      (local.set $before (f64.load (local.get $cell)))
      (local.set $sum (f64.add (local.get $before) (local.get $value)))
      (local.set $added (f64.sub (local.get $sum) (local.get $before)))
      (f64.store (local.get $cell) (local.get $sum))
      (f64.store offset=8
        (local.get $cell)
        (f64.add
          (f64.load offset=8 (local.get $cell))
          (f64.add
            (f64.sub (local.get $before) (f64.sub (local.get $sum) (local.get $added)))
            (f64.sub (local.get $value) (local.get $added)))))
      (f64.store offset=16 (local.get $cell) (f64.add (f64.load offset=16 (local.get $cell)) (f64.const 1)))
      (br_if $rows (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $size))))))
