const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });

const failedToStart = new Promise((_, reject) => {
  worker.addEventListener('error', () => reject(new Error('The engine could not start.')));
});

/** Asks the worker for one of its REQUESTS. */
export async function ask(name, ...args) {
  const { port1, port2 } = new MessageChannel();
  const answered = new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  worker.postMessage({ name, args }, [port2]);
  const { value, error } = await Promise.race([answered, failedToStart]).finally(() => port1.close());
  if (error !== undefined) throw new Error(error);
  return value;
}
