import { OgiveError } from '../../grammar/errors.js';

/**
 * A module that is loaded when first needed, to keep the core small. It is remembered, because even a repeated
 * `import()` takes longer than a small query. A failure is not remembered: in a browser it may be the network's.
 */
export function onDemand<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loaded: Module | undefined;
  return async () => {
    try {
      loaded ??= await load();
      return loaded;
    } catch (cause) {
      throw new OgiveError('io', `Cannot load a part of Ogive: ${String(cause)}`, { cause });
    }
  };
}
