/** Model files hold these hashes, so neither function may ever change. */

export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ Math.imul(value + 1, 0x9e3779b1), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** The hash of `text.slice(from, to)`. A negative `from` is 0. */
export function hashText(text: string, from = 0, to = text.length): number {
  let hash = 0x1642;
  for (let at = Math.max(0, from); at < to; at++) hash = mixHash(hash, text.charCodeAt(at));
  return hash;
}

export function hashEnding(word: string, letters: number): number {
  return hashText(word, word.length - letters);
}

export function keyOf(kind: number, first: number, second = 0): number {
  return mixHash(mixHash(mixHash(0x1611, kind), first), second);
}
