/** Gives `holder` a property that is worked out when it is first asked for. */
export function defineLazily(holder: object, name: string, make: () => unknown): void {
  Object.defineProperty(holder, name, {
    configurable: true,
    enumerable: true,
    get() {
      const value = make();
      Object.defineProperty(holder, name, { value, writable: true });
      return value;
    },
  });
}

/** An object of such properties. Most searches never ask a model anything, and should not wait for it to load. */
export function lazily<Made extends object>(makers: { [Name in keyof Made]: () => Made[Name] }): Made {
  const made = {};
  for (const [name, make] of Object.entries(makers)) defineLazily(made, name, make as () => unknown);
  return made as Made;
}
