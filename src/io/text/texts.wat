;; Loops over the texts of one column: row r covers the bytes from text + starts[r] up to text + ends[r].
;; Arrays are given by their addresses, and `count` is at least 1.
(module
  (import "ogive" "memory" (memory 1))

  ;; V8 builds a vector constant again at each use, which is slower than loading a variable.
  (global $keyAndTag (mut v128) (v128.const i32x4 -1 -1 -1 15))

  ;; Makes each text's key and finds the address of its first slot in a TextTable, as text-table.ts describes them.
  (func (export "findHomes")
    (param $text i32) (param $starts i32) (param $ends i32) (param $count i32)
    (param $slots i32) (param $homeShift i32) (param $masks i32) (param $keys i32) (param $homes i32)
    (local $offset i32) (local $size i32) (local $start i32) (local $length i32)
    (local $key v128) (local $word i32) (local $hash i32)

    (local.set $size (i32.shl (local.get $count) (i32.const 2)))
    (loop $rows
      (local.set $start (i32.load (i32.add (local.get $starts) (local.get $offset))))
      (local.set $length (i32.sub (i32.load (i32.add (local.get $ends) (local.get $offset))) (local.get $start)))
      ;; No slot has the tag 13, so a longer text is a miss.
      (local.set $length (select (local.get $length) (i32.const 13) (i32.lt_u (local.get $length) (i32.const 13))))
      (local.set $key
        (v128.and
          (v128.load (i32.add (local.get $text) (local.get $start)))
          (v128.load (i32.add (local.get $masks) (i32.shl (local.get $length) (i32.const 4))))))

      (local.set $word (i32x4.extract_lane 0 (local.get $key)))
      (local.set $hash
        (i32.mul (i32.xor (local.get $word) (i32.shr_u (local.get $word) (i32.const 15))) (i32.const 0x9e3779b1)))
      (local.set $word (i32x4.extract_lane 1 (local.get $key)))
      (local.set $hash
        (i32.xor
          (i32.xor (local.get $hash) (i32x4.extract_lane 2 (local.get $key)))
          (i32.mul (i32.xor (local.get $word) (i32.shr_u (local.get $word) (i32.const 13))) (i32.const 0x85ebca6b))))
      (local.set $hash
        (i32.mul (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 16))) (i32.const 0xc2b2ae35)))
      (i32.store
        (i32.add (local.get $homes) (local.get $offset))
        (i32.add (local.get $slots) (i32.shl (i32.shr_u (local.get $hash) (local.get $homeShift)) (i32.const 4))))
      (v128.store
        (i32.add (local.get $keys) (i32.shl (local.get $offset) (i32.const 2)))
        (i32x4.replace_lane 3 (local.get $key) (local.get $length)))
      (br_if $rows (i32.lt_u (local.tee $offset (i32.add (local.get $offset) (i32.const 4))) (local.get $size)))))

  ;; Replaces each address with the code in that slot, or with -1 if the slot is empty or has another key.
  ;; The loop is short and has no branch, so that many loads miss the cache together.
  (func (export "readHomes") (param $keys i32) (param $homes i32) (param $count i32)
    (local $last i32) (local $slot v128)

    (local.set $last (i32.add (local.get $homes) (i32.shl (local.get $count) (i32.const 2))))
    (loop $rows
      (local.set $slot (v128.load (i32.load (local.get $homes))))
      (i32.store
        (local.get $homes)
        (i32.or
          (i32.sub (i32.shr_u (i32x4.extract_lane 3 (local.get $slot)) (i32.const 4)) (i32.const 1))
          (i32.sub
            (i32.const 0)
            (v128.any_true
              (v128.xor (v128.and (local.get $slot) (global.get $keyAndTag)) (v128.load (local.get $keys)))))))
      (local.set $keys (i32.add (local.get $keys) (i32.const 16)))
      (br_if $rows (i32.lt_u (local.tee $homes (i32.add (local.get $homes) (i32.const 4))) (local.get $last)))))

  ;; Loads a word from each address, with still more loads under way at once. The result keeps them from being dropped.
  (func (export "warm") (param $homes i32) (param $count i32) (result i32)
    (local $last i32) (local $checksum i32)

    (local.set $last (i32.add (local.get $homes) (i32.shl (local.get $count) (i32.const 2))))
    (loop $rows
      (local.set $checksum (i32.xor (local.get $checksum) (i32.load (i32.load (local.get $homes)))))
      (br_if $rows (i32.lt_u (local.tee $homes (i32.add (local.get $homes) (i32.const 4))) (local.get $last))))
    (local.get $checksum))

  ;; Lists the rows whose code is negative, and gives their number.
  (func (export "listMisses") (param $codes i32) (param $count i32) (param $misses i32) (result i32)
    (local $row i32) (local $next i32) (local $signs i32) (local $miss i32)

    (local.set $next (local.get $misses))
    (loop $fours
      (local.set $signs
        (i32x4.bitmask (v128.load (i32.add (local.get $codes) (i32.shl (local.get $row) (i32.const 2))))))
      (block $listed
        (loop $rows
          (br_if $listed (i32.eqz (local.get $signs)))
          (local.set $miss (i32.add (local.get $row) (i32.ctz (local.get $signs))))
          (br_if $listed (i32.ge_u (local.get $miss) (local.get $count)))
          (i32.store (local.get $next) (local.get $miss))
          (local.set $next (i32.add (local.get $next) (i32.const 4)))
          (local.set $signs (i32.and (local.get $signs) (i32.sub (local.get $signs) (i32.const 1))))
          (br $rows)))
      (br_if $fours (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $count))))
    (i32.shr_u (i32.sub (local.get $next) (local.get $misses)) (i32.const 2)))

  ;; Fills in where each text begins when they lie end to end, and where the last ends. Gives that size.
  (func (export "measure") (param $starts i32) (param $ends i32) (param $count i32) (param $offsets i32) (result i32)
    (local $offset i32) (local $size i32)

    (i32.store (local.get $offsets) (i32.const 0))
    (loop $rows
      (local.set $size
        (i32.add
          (local.get $size)
          (i32.sub
            (i32.load (i32.add (local.get $ends) (local.get $offset)))
            (i32.load (i32.add (local.get $starts) (local.get $offset))))))
      (local.set $offset (i32.add (local.get $offset) (i32.const 4)))
      (i32.store (i32.add (local.get $offsets) (local.get $offset)) (local.get $size))
      (br_if $rows (i32.lt_u (local.get $offset) (i32.shl (local.get $count) (i32.const 2)))))
    (local.get $size))

  ;; Copies the texts end to end, 32 bytes at a time. What is copied beyond one is overwritten by the next.
  (func (export "pack") (param $text i32) (param $starts i32) (param $ends i32) (param $count i32) (param $target i32)
    (local $offset i32) (local $from i32) (local $end i32)

    (loop $rows
      (local.set $from (i32.add (local.get $text) (i32.load (i32.add (local.get $starts) (local.get $offset)))))
      (local.set $end (i32.add (local.get $text) (i32.load (i32.add (local.get $ends) (local.get $offset)))))
      (loop $parts
        (v128.store (local.get $target) (v128.load (local.get $from)))
        (v128.store offset=16 (local.get $target) (v128.load offset=16 (local.get $from)))
        (local.set $target (i32.add (local.get $target) (i32.const 32)))
        (br_if $parts (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 32))) (local.get $end))))
      (local.set $target (i32.sub (local.get $target) (i32.sub (local.get $from) (local.get $end))))
      (local.set $offset (i32.add (local.get $offset) (i32.const 4)))
      (br_if $rows (i32.lt_u (local.get $offset) (i32.shl (local.get $count) (i32.const 2)))))))
