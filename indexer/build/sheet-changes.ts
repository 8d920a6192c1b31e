import { CLEAR, sheetValues, type UserMetadata } from "../store/sheet-values.js";
import type { Metadata } from "../text/document.js";

const EXAMPLES = 3;
const VERBS = ["set", "changed", "cleared", "kept", "overruled"] as const;

interface Tally {
  texts: number;
  examples: string[];
}

/** What a sheet did to the values that earlier sheets gave, field by field. */
export class SheetChanges {
  private readonly tallies = new Map(VERBS.map((verb) => [verb, new Map<string, Tally>()]));

  add(document: string, earlier: UserMetadata, row: Metadata): void {
    const [before, given] = [sheetValues(earlier), sheetValues(row)];
    const edits = sheetValues(earlier.edits ?? {});
    for (const [key, { name, value }] of given) {
      const [old, edited] = [before, edits].map((values) => values.get(key)?.value);
      if (value === old) continue;
      if ((edited ?? value) !== value) this.count("overruled", name, `${document}: "${edited}", not "${value}"`);
      else if (!value) this.count("cleared", name, old && `${document}: was "${old}"`);
      else if (old) this.count("changed", name, `${document}: "${old}" to "${value}"`);
      else this.count("set", name);
    }
    for (const [key, { name, value }] of before) if (value && !given.has(key)) this.count("kept", name);
  }

  /** A line for each kind of change. */
  describe(): string[] {
    const [set, changed, cleared, kept, overruled] = VERBS.map((verb) =>
      [...(this.tallies.get(verb) ?? [])]
        .map(([name, { texts, examples }]) => {
          const shown =
            examples.length > 0 ? ` (${[...examples, ...(texts > examples.length ? ["…"] : [])].join("; ")})` : "";
          return `${name} of ${texts.toLocaleString("en")} ${texts === 1 ? "text" : "texts"}${shown}`;
        })
        .join(", "),
    );
    return [
      set && `The sheet set: ${set}.`,
      changed && `The sheet changed: ${changed}.`,
      cleared && `The sheet cleared: ${cleared}.`,
      !(set || changed || cleared) && "The sheet changed nothing.",
      kept && `Kept from earlier sheets: ${kept}. To empty a field, write ${CLEAR} in its cell.`,
      overruled && `Your edits overrule the sheet in: ${overruled}. Undo a text's edits to take the sheet's values.`,
    ].filter((line): line is string => Boolean(line));
  }

  private count(verb: (typeof VERBS)[number], name: string, example?: string): void {
    const tally = this.tallies.get(verb)?.get(name) ?? { texts: 0, examples: [] };
    this.tallies.get(verb)?.set(name, tally);
    tally.texts++;
    if (example && tally.examples.length < EXAMPLES) tally.examples.push(example);
  }
}
