// A bar for work that takes more than a second. It is drawn on a terminal only.

const DELAY_MS = 1000;
const FRAME_MS = 100;
const WIDEST_BAR = 40;

/** The room that the percentage and the time need. */
const LABEL_WIDTH = 16;

export class ProgressBar {
  readonly #stream: NodeJS.WriteStream;
  #timer: NodeJS.Timeout | undefined;
  #startedAt = 0;
  #fraction = 0;
  #isDrawn = false;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
  }

  start(): void {
    this.stop();
    if (!this.#stream.isTTY || process.env.TERM === 'dumb') return;
    this.#startedAt = performance.now();
    this.#fraction = 0;
    this.#timer = setInterval(() => this.#draw(), FRAME_MS).unref();
  }

  readonly report = (fraction: number): void => {
    this.#fraction = fraction;
  };

  stop(): void {
    clearInterval(this.#timer);
    this.erase();
  }

  /** Frees the line for a message. The bar comes back below it. */
  erase(): void {
    if (this.#isDrawn) this.#stream.write('\r\x1b[K');
    this.#isDrawn = false;
  }

  #draw(): void {
    const elapsed = performance.now() - this.#startedAt;
    if (elapsed < DELAY_MS) return;
    const width = Math.max(0, Math.min(WIDEST_BAR, (this.#stream.columns || 80) - LABEL_WIDTH));
    const bar = '█'.repeat(Math.floor(this.#fraction * width)).padEnd(width, '░');
    const percent = String(Math.floor(this.#fraction * 100)).padStart(3);
    this.#stream.write(`\r${bar} ${percent}% ${(elapsed / 1000).toFixed(1)} s\x1b[K`);
    this.#isDrawn = true;
  }
}
