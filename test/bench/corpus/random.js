/** Numbers from 0 up to 1, the same from the same seed everywhere: a Weyl sequence through an integer hash. */
export function seeded(seed) {
  const state = Int32Array.of(seed);
  return () => {
    state[0] += 0x9e3779b9;
    let mixed = Math.imul(state[0] ^ (state[0] >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const pick = (items, random) => items[Math.floor(random() * items.length)];
