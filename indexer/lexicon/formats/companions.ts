/** The files that lie beside Collatinus's lemmes.la. */
export const COLLATINUS_FILES = {
  rareLemmas: "lem_ext.la",
  models: "modeles.la",
  irregulars: "irregs.la",
  assimilations: "assimilations.la",
  contractions: "contractions.la",
};

/** The names of the files that a source of this format needs in the folder of its own. */
export function companionsOf(format: string): string[] {
  return format === "collatinus" ? Object.values(COLLATINUS_FILES) : [];
}
