export type Code = Uint8Array<ArrayBuffer>;

const modules = new Map<Code, WebAssembly.Module>();
let isRefused = false;

/** Undefined where WebAssembly is missing or forbidden. It is asked only once, because a browser reports each refusal. */
export function moduleOf(code: Code): WebAssembly.Module | undefined {
  try {
    if (!isRefused && !modules.has(code)) modules.set(code, new WebAssembly.Module(code));
  } catch {
    isRefused = true;
  }
  return modules.get(code);
}

/**
 * Undefined if there is no address space for it. Only the pages that are touched take real memory.
 * It never grows, since that would detach its buffer: see exec/parallel/courier.ts.
 */
export function newMemory(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / 2 ** 16);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

export function exportsOf(module: WebAssembly.Module, memory: WebAssembly.Memory): unknown {
  return new WebAssembly.Instance(module, { ogive: { memory } }).exports;
}
