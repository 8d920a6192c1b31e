import type { Line } from "../results/schemas.js";
import { shortened } from "./page.js";

type Cited = Pick<Line, "author" | "title" | "date" | "page" | "inNote" | "link">;

/** Early titles run to a paragraph. */
const TITLE_LETTERS = 120;

export function citationOf(
  { author, title, date, page, inNote, link }: Cited,
  address: string,
  isSample: boolean,
): string {
  const work = `${shortened(title, TITLE_LETTERS).replace(/[\s.]+$/, "")} (${date || "n.d."})`;
  const parts = [author.replace(/[\s.]+$/, ""), work, page && `p. ${page}`, inNote && "note"].filter(Boolean);
  return `${parts.join(", ")}. ${isSample ? "Made for demonstration; not a source. " : ""}${address}${link}`;
}
