/** Collatinus's modeles.la. Each model gives endings to numbered cells of the paradigm, and may inherit from another. */

export interface Model {
  name: string;
  /** How each numbered stem is made from the headword, unless the lemma's line states it. */
  stems: Map<number, { cut: number; add: string } | undefined>;
  /** The distinct endings of each numbered stem. */
  endings: Map<number, string[]>;
}

interface Ending {
  cell: number;
  stem: number;
  letters: string;
}

/** "1-3,7" is 1, 2, 3 and 7. */
function cellsOf(ranges: string): number[] {
  return ranges.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
}

/** Cells are parted by semicolons and the last one repeats. A digit after an ending says how rare it is. */
function endingsOf([ranges, stem, list = ""]: string[], constants: Map<string, string>): Ending[] {
  const lists = list
    .replace(/;$/, "")
    .split(";")
    .flatMap((item) => {
      const [before, constant] = item.split("$");
      const rows = constant === undefined ? [""] : (constants.get(constant)?.split(";") ?? []);
      return rows.map((row) => row.replace(/^|(?<=,)/g, before));
    });
  return cellsOf(ranges).flatMap((cell, at) =>
    (lists[at] ?? lists.at(-1) ?? "")
      .split(",")
      .map((letters) => ({ cell, stem: Number(stem), letters: letters.replace(/[-\d]/g, "") })),
  );
}

function stemRuleOf(rule: string): { cut: number; add: string } | undefined {
  if (rule === "-") return undefined;
  const [cut, add = ""] = rule.split(",");
  return { cut: Number(cut) || 0, add: add === "0" ? "" : add };
}

/** Takes the file's lines without comments. */
export function parseModels(lines: string[]): Map<string, Model> {
  const constants = new Map<string, string>();
  const blocks: string[][][] = [];
  for (const line of lines) {
    if (line.startsWith("$")) constants.set(...(line.slice(1).split("=") as [string, string]));
    else if (line.startsWith("modele:")) blocks.push([line.split(":")]);
    else blocks.at(-1)?.push(line.split(":"));
  }

  const models = new Map<string, Model>();
  const allEndings = new Map<string, Ending[]>();
  for (const block of blocks) {
    const fields = (key: string) => block.filter(([own]) => own === key).map((line) => line.slice(1));
    const [name, parent] = [block[0][1], fields("pere")[0]?.[0]];
    const [replacing, added] = ["des", "des+"].map((key) => fields(key).flatMap((own) => endingsOf(own, constants)));
    const absent = new Set(fields("abs").flatMap(([ranges]) => cellsOf(ranges)));
    const replaced = new Set(replacing.map(({ cell }) => cell));
    const suffixed = (endings: Ending[], suffix: string) =>
      endings.map((ending) => ({ ...ending, letters: ending.letters + suffix }));

    // A suffix that all forms have, as in quidam, goes on the parent's endings only.
    const ofParent = (allEndings.get(parent) ?? []).filter(({ cell }) => !absent.has(cell));
    const inherited =
      fields("sufd").length > 0
        ? fields("sufd").flatMap(([suffix]) => suffixed(ofParent, suffix))
        : ofParent.filter(({ cell }) => !replaced.has(cell));
    const plain = [...inherited, ...replacing, ...added];
    const optional = fields("suf").flatMap(([ranges, suffix]) => {
      const cells = cellsOf(ranges);
      return suffixed(
        plain.filter(({ cell }) => cells.includes(cell)),
        suffix,
      );
    });
    allEndings.set(name, [...plain, ...optional]);

    const stems = new Map(models.get(parent)?.stems);
    for (const [number, rule] of fields("R")) stems.set(Number(number), stemRuleOf(rule));
    const endings = new Map<number, string[]>();
    for (const { stem, letters } of [...plain, ...optional]) {
      const own = endings.get(stem) ?? [];
      if (!own.includes(letters)) endings.set(stem, [...own, letters]);
    }
    models.set(name, { name, stems, endings });
  }
  return models;
}
