import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { OlimError } from "../../errors.js";
import { PACKAGE_ROOT } from "../../paths.js";
import { withoutAccents } from "../../text/fold.js";
import type { Pack } from "../pack.js";

/** In an observed string, these stand for a whole gap between two tokens: "- " and ". ", for example. */
export const HYPHEN_GAP = "‐";
export const PUNCTUATED_GAP = "␣";

/** The most letters on either side of one confusion. */
export const MAX_SEEN = 3;
export const MAX_TRUTH = 2;

const LOOKALIKE_RATE = 1.5e-3;
const ACCENT_RATE = 2e-3;
const SUBSTITUTION_RATE = 5e-5;
const DELETION_RATE = 5e-4;
const INSERTION_RATE = 3e-5;
/** Specks and the edges of a column are read as these. */
const THIN_LETTERS = "il1Ijtr'";
const GAP_RATES: Record<string, number> = { " ": 1e-3, [HYPHEN_GAP]: 1e-3, "-": 5e-4, [PUNCTUATED_GAP]: 1e-4 };
const LOST_SPACE_RATE = 3e-3;

type Pair = [truth: string, seen: string];

/** Which letters look alike, and so what a recogniser may be expected to do before anything is known of it. */
export class Shapes {
  /** True letters, and what a recogniser is apt to make of them. */
  readonly lookalikes: Pair[] = [];
  /** The look-alikes that sound different, so that no writer would spell one for the other. */
  readonly telltales: Pair[] = [];
  private readonly keys = new Set<string>();

  /** Adds the lines of a shapes.txt. */
  add(text: string, file: string): void {
    for (const [at, line] of text.normalize("NFC").split("\n").entries()) {
      const statement = line.replace(/#.*/, "").trim();
      if (!statement) continue;
      const [truths, others = [], telltales = [], ...rest] = statement
        .split(":")
        .map((field) => field.match(/\S+/g) ?? []);
      const all = [...others, ...telltales];
      const fail = (cause: string): OlimError => new OlimError("bad_pack", `${file}:${at + 1}: ${cause}.`);
      if (truths.length !== 1 || all.length === 0 || rest.length > 0)
        throw fail('expected letters and what they are misread as, such as "m : rn in"');
      const [truth] = truths;
      if (truth.length > MAX_TRUTH || all.some(({ length }) => length > MAX_SEEN))
        throw fail(`up to ${MAX_TRUTH} letters may be misread as up to ${MAX_SEEN}`);
      for (const seen of all) {
        if (!this.areAlike(truth, seen)) this.lookalikes.push([truth, seen]);
        this.keys.add(`${truth}\t${seen}`);
      }
      for (const seen of telltales) this.telltales.push([truth, seen]);
    }
  }

  /** The prior probability that `truth` is recognised as `seen`. */
  rate(truth: string, seen: string): number {
    if (this.areAlike(truth, seen)) return truth.length + seen.length > 2 ? LOOKALIKE_RATE / 2 : LOOKALIKE_RATE;
    if (truth.length > 1 || seen.length > 1) return 0;
    if (truth === " ") return seen === "" ? LOST_SPACE_RATE : INSERTION_RATE;
    if (truth === "") return GAP_RATES[seen] ?? (THIN_LETTERS.includes(seen) ? 4 : 1) * INSERTION_RATE;
    if (seen === "") return (truth === "'" ? 10 : 1) * DELETION_RATE;
    const [bareTruth, bareSeen] = [withoutAccents(truth), withoutAccents(seen.toLowerCase())];
    if (bareTruth === bareSeen) return ACCENT_RATE;
    return this.areAlike(bareTruth, bareSeen) ? LOOKALIKE_RATE / 5 : SUBSTITUTION_RATE;
  }

  private areAlike(truth: string, seen: string): boolean {
    return this.keys.has(`${truth}\t${seen}`);
  }
}

const loaded = new Map<string, Shapes>();

/** The shapes that all packs share, with those of a pack's own folders. */
export function shapesOf(pack?: Pick<Pack, "folders" | "fingerprint">): Shapes {
  const key = pack?.fingerprint ?? "";
  let shapes = loaded.get(key);
  if (shapes) return shapes;
  shapes = new Shapes();
  const files = [join(PACKAGE_ROOT, "data"), ...(pack?.folders ?? [])].map((folder) => join(folder, "shapes.txt"));
  for (const file of files.filter(existsSync)) shapes.add(readFileSync(file, "utf8"), file);
  loaded.set(key, shapes);
  return shapes;
}
