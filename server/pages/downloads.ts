import type { Link } from "./page.js";

const FORMAT_LABELS = {
  csv: "CSV",
  xlsx: "Excel",
  tsv: "TSV",
  jsonl: "JSON Lines",
  docx: "Word",
  ris: "RIS",
  bibtex: "BibTeX",
  "csl-json": "CSL-JSON",
};

/** `address` has its question mark already. */
export function downloadLinks(
  address: string,
  formats: readonly (keyof typeof FORMAT_LABELS)[],
): (Link & { format: string })[] {
  return formats.map((format) => ({ format, label: FORMAT_LABELS[format], href: `${address}&format=${format}` }));
}
