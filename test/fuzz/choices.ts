// A fast-check arbitrary from a function that makes choices. Its `letrec` cannot carry a scope down a query, so the
// choices are recorded as a tree instead, and a value shrinks by being made again from a smaller tree.
import fc from 'fast-check';

/** Whatever is missing from a tape reads as 0, which is always the simplest choice. */
type Tape = readonly (number | Tape)[];
type Recording = (number | Recording)[];

/** Each way to make something, after its weight. The simplest comes first. */
export type Options<Value> = readonly (readonly [weight: number | boolean, make: () => Value])[];

export class Choices {
  recording: Recording = [];
  #replay: Tape;

  constructor(
    readonly random: fc.Random | undefined,
    tape: Tape = [],
  ) {
    this.#replay = tape;
  }

  below(count: number) {
    return this.#choose(count, (random) => random.nextInt(0, count - 1));
  }

  chance(probability: number) {
    return this.#choose(2, (random) => Number(random.nextDouble() < probability)) === 1;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  /** An option whose weight is 0 or false is never taken. */
  oneOf<Value>(options: Options<Value>): Value {
    return this.#nested(() => {
      const index = this.#choose(options.length, (random) => {
        let point = random.nextDouble() * options.reduce((total, [weight]) => total + Number(weight), 0);
        return options.findIndex(([weight]) => (point -= Number(weight)) < 0);
      });
      return (options[index][0] ? options[index] : options.find(([weight]) => weight)!)[1]();
    });
  }

  maybe<Value>(probability: number, make: () => Value) {
    return this.#nested(() => (this.chance(probability) && probability > 0 ? make() : undefined));
  }

  some<Value>(least: number, most: number, make: (index: number) => Value) {
    return this.#nested(() =>
      Array.from({ length: least + this.below(most - least + 1) }, (_, index) => this.#nested(() => make(index))),
    );
  }

  each<Item, Value>(items: readonly Item[], make: (item: Item, index: number) => Value) {
    return this.#nested(() => items.map((item, index) => this.#nested(() => make(item, index))));
  }

  #choose(count: number, draw: (random: fc.Random) => number) {
    const recorded = this.#replay[this.recording.length];
    const choice = this.random ? draw(this.random) : typeof recorded === 'number' ? recorded % count : 0;
    this.recording.push(choice);
    return choice;
  }

  #nested<Value>(make: () => Value) {
    const [outerRecording, outerReplay] = [this.recording, this.#replay];
    const recorded = outerReplay[outerRecording.length];
    [this.recording, this.#replay] = [[], Array.isArray(recorded) ? recorded : []];
    const value = make();
    outerRecording.push(this.recording);
    [this.recording, this.#replay] = [outerRecording, outerReplay];
    return value;
  }
}

function weightOf(tape: number | Tape): number {
  return typeof tape === 'number' ? tape : tape.reduce((total: number, part) => total + weightOf(part), 0);
}

function branchesOf(tape: Tape) {
  return tape.filter((part) => typeof part !== 'number');
}

/** The boldest changes come first. */
function* smallerTapes(tape: Tape): Generator<Tape> {
  for (const [index, part] of tape.entries()) {
    if (weightOf(part) === 0) continue;
    yield tape.with(index, 0);
    if (typeof part === 'number' && part > 1) yield tape.with(index, part - 1);
    // One item of a `some` goes, and its count falls.
    if (index > 0 && typeof tape[0] === 'number' && tape[0] > 0) yield tape.toSpliced(index, 1).with(0, tape[0] - 1);
  }
  const branches = branchesOf(tape);
  yield* [...branches, ...branches.flatMap(branchesOf)].filter((branch) => weightOf(branch) > 0);
  for (const [index, part] of tape.entries()) {
    if (typeof part === 'number') continue;
    for (const smaller of smallerTapes(part)) yield tape.with(index, smaller);
  }
}

export type Taped<Value> = Value & { readonly tape: Tape };

export class FromChoices<Value extends { sql: string }> extends fc.Arbitrary<Taped<Value>> {
  readonly #tried = new Set<string>();

  constructor(readonly make: (choices: Choices) => Value) {
    super();
  }

  generate(random: fc.Random) {
    return this.#run(new Choices(random));
  }

  canShrinkWithoutContext(_value: unknown): _value is Taped<Value> {
    return true;
  }

  shrink({ tape, sql }: Taped<Value>) {
    return fc
      .stream(smallerTapes(tape))
      .map((smaller) => this.#run(new Choices(undefined, smaller)))
      .filter(({ value }) => value.sql.length < sql.length && this.#isNew(value.sql));
  }

  #isNew(sql: string) {
    return this.#tried.size < this.#tried.add(sql).size;
  }

  #run(choices: Choices) {
    return new fc.Value<Taped<Value>>({ ...this.make(choices), tape: choices.recording }, undefined);
  }
}
