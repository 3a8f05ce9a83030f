import { createRequire } from 'node:module';
import type { Thread, ThreadEvents } from '../../exec/parallel/protocol.js';

/** Undefined if workers are not allowed, or if a bundler left the worker's file behind. */
export function startThread({ onMessage, onExit }: ThreadEvents): Thread | undefined {
  try {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    // The program's own flags, such as --eval or --import, are not meant for this file.
    const worker = new Worker(createRequire(import.meta.url).resolve('#worker'), { execArgv: [] });
    worker.on('message', onMessage).on('messageerror', onExit).on('error', onExit).on('exit', onExit).unref();
    return {
      post: (order) => worker.postMessage(order),
      hold: (held) => (held ? worker.ref() : worker.unref()),
      terminate: () => void worker.terminate(),
    };
  } catch {
    return undefined;
  }
}
