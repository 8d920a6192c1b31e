/** Numbers and lists as reports write them. */

export const MAX_LISTED = 10;

export function formatNumber(value: number): string {
  return value.toLocaleString("en");
}

export function pluralise(value: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(value)} ${value === 1 ? noun : plural}`;
}

export function percent(part: number, whole: number): string {
  return `${((100 * part) / (whole || 1)).toFixed(1)}%`;
}

export function some(names: string[], most = MAX_LISTED): string {
  return (
    names.slice(0, most).join(", ") + (names.length > most ? ` and ${formatNumber(names.length - most)} more` : "")
  );
}

export function shortened(text: string, maxLength: number): string {
  const letters = [...text];
  return letters.length <= maxLength
    ? text
    : `${letters
        .slice(0, maxLength)
        .join("")
        .replace(/[\s,.:;]+\S*$/, "")}…`;
}
