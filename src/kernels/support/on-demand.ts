// Every thread parses all that is imported outright before it starts, and most jobs need one reader at most.

/** Loads a module the first time that it is asked for. */
export function once<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loaded: Module | undefined;
  return async () => (loaded ??= await load());
}

/** Stands for a function that is loaded when it is first called. */
export function onDemand<Args extends unknown[], Result>(
  load: () => Promise<(...args: Args) => Result | Promise<Result>>,
): (...args: Args) => Promise<Result> {
  const loaded = once(load);
  return async (...args) => (await loaded())(...args);
}
