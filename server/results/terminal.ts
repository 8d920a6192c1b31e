import { formatNumber, pluralise } from "../../indexer/build/wording.js";
import type { SearchResult } from "../search/context.js";
import { adviceFor } from "./advice.js";
import { linesOf, oneLine } from "./lines.js";
import { offerNotices, offersOf, type RankedOffer } from "./offers.js";
import { otherBoundaries } from "./other-boundaries.js";
import { otherReadings } from "./other-readings.js";
import type { Line } from "./schemas.js";
import { spellingsOf } from "./spellings.js";

const COLUMNS_PER_WORD = 4;
const LISTED_SPELLINGS = 40;

/** Combining marks take no column of their own. */
const letters = (text: string): string[] => oneLine(text).match(/\P{M}\p{M}*/gu) ?? [];

function row({ left, hit, right, document, date, page, doubtful, damage }: Line, columns: number): string {
  const before = columns > 0 ? letters(left).slice(-columns) : [];
  const after = letters(`[${hit}${damage ? "~" : ""}${doubtful ? "?" : ""}]${right}`).slice(
    0,
    Math.max(columns + 12, hit.length + 4),
  );
  const source = oneLine([document, date, page && `p. ${page}`].filter(Boolean).join(", "));
  const padding = (width: number, shown: string[]): string => " ".repeat(Math.max(0, width - shown.length));
  return `${padding(columns, before)}${before.join("")}${after.join("")}${padding(columns + 12, after)}  ${source}\n`;
}

async function adviceText(result: SearchResult, offers: RankedOffer[]): Promise<string> {
  const advice = result.hits.total > 0 ? [] : await adviceFor(result, offers);
  const listed = advice.map(({ label, total }) => `${label} (${formatNumber(total)})`);
  return listed.length > 0 ? `These have hits: ${listed.join("; ")}.\n` : "";
}

/** Keyword-in-context lines for a terminal, with the spellings and the total under them. */
export async function concordanceText(result: SearchResult, offset: number, limit: number): Promise<string> {
  const rows = (await linesOf(result, offset, limit)).map((line) =>
    row(line, result.search.context * COLUMNS_PER_WORD),
  );
  const spellings = spellingsOf(result).filter(({ searched }) => searched);
  const whole = spellings.filter(({ restored }) => restored === undefined);
  const damaged = spellings.length - whole.length;
  const listed = whole
    .slice(0, LISTED_SPELLINGS)
    .map(({ form, count, olderName }) => `${form} ${count}${olderName ? " (older name)" : ""}`);
  if (whole.length > listed.length) listed.push(`and ${whole.length - listed.length} more`);
  if (damaged > 0) listed.push(`${pluralise(damaged, "damaged spelling")} (marked ~)`);
  const shown = rows.length < result.hits.total ? `; ${rows.length} shown (--limit shows more)` : "";
  const wider = (await otherBoundaries(result)).map(
    ({ label, total }) => `${label}, which finds it as one word and as two, has ${pluralise(total, "hit")}.\n`,
  );
  for (const { label, total } of await otherReadings(result))
    wider.push(`If you meant ${label}, that has ${pluralise(total, "hit")}.\n`);
  const offers = offersOf(result);
  result.notices.push(...offerNotices(result, offers));
  const offered = offers.map(({ form, count }) => `${form} ${count}`).join(", ");
  const summary = `${offered && `Offered, to take with --also: ${offered}\n`}${pluralise(result.hits.total, "hit")}${shown}.\n${wider.join("")}${await adviceText(result, offers)}`;
  return listed.length > 0 ? `${rows.join("")}\nSpellings: ${listed.join(", ")}\n${summary}` : rows.join("") + summary;
}
