/** The elements that modernising adds. `prefix` is the namespace prefix in use at that place, with its colon. */

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

export function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => ESCAPES[character]);
}

/** `original` is XML source, and `modern` is text. */
export function choiceElement(original: string, modern: string, prefix = ""): string {
  const element = (name: string, content: string): string => `<${prefix}${name}>${content}</${prefix}${name}>`;
  return element("choice", element("orig", original) + element("reg", escapeXml(modern)));
}

export function glossElement(gloss: string | undefined, prefix = ""): string {
  return gloss ? `<${prefix}note type="gloss">${escapeXml(gloss)}</${prefix}note>` : "";
}
