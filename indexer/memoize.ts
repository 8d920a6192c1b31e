/** Caches a function of a number. The cache is emptied when it reaches `capacity`. */
export function memoize<Value>(capacity: number, compute: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  let lastKey = -1;
  let lastValue: Value;
  return (key) => {
    if (key === lastKey) return lastValue;
    let value = known.get(key);
    if (value === undefined) {
      if (known.size >= capacity) known.clear();
      value = compute(key);
      known.set(key, value);
    }
    lastKey = key;
    lastValue = value;
    return value;
  };
}
