/** Tests a word against patterns in which * stands for any letters. */
export function wildcardTest(patterns: string[]): (word: string) => boolean {
  const words = new Set(patterns);
  const wild = patterns
    .filter((pattern) => pattern.includes("*"))
    .map((pattern) => pattern.replace(/[.+?^${}()|[\]\\]/g, "\\$&").replaceAll("*", ".*"));
  const expression = wild.length > 0 ? new RegExp(`^(?:${wild.join("|")})$`) : undefined;
  return (word) => words.has(word) || expression?.test(word) === true;
}
