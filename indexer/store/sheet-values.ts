import type { Metadata } from "../text/document.js";

/** A sheet's cell that empties a field. In what is stored, an emptied field is "". */
export const CLEAR = "[clear]";

/** What the user has said of a text, by sheets and otherwise. It is stored as one value, which follows the text. */
export interface UserMetadata extends Metadata {
  /** Values typed in Olim. They overrule every sheet, since a sheet is read again at each indexing. */
  edits?: Metadata;
  /** The named sets that the text is in. */
  sets?: string[];
}

const BUILT_IN = ["title", "author", "date", "language"] as const;

/** One field's value. `isBuiltIn` tells the date from a further column that is also called "date". */
export interface SheetValue {
  name: string;
  value: string;
  isBuiltIn: boolean;
}

/** By a key that is the same however a sheet writes the field's name. */
export function sheetValues(metadata: Metadata): Map<string, SheetValue> {
  const all = [
    ...BUILT_IN.flatMap((name) =>
      metadata[name] === undefined ? [] : { name, value: metadata[name], isBuiltIn: true },
    ),
    ...Object.entries(metadata.fields ?? {}).map(([name, value]) => ({ name, value, isBuiltIn: false })),
  ];
  return new Map(
    all.map((own) => [
      `${own.isBuiltIn} ${own.name.trim().normalize("NFC").toLowerCase()}`,
      own.value.toLowerCase() === CLEAR ? { ...own, value: "" } : own,
    ]),
  );
}

/** The values of `later`, and those of `earlier` for the fields that `later` does not have. */
export function mergeSheets(earlier: UserMetadata, later: UserMetadata): UserMetadata {
  const values = [...new Map([...sheetValues(earlier), ...sheetValues(later)]).values()];
  const [builtIn, fields] = [true, false].map((wanted) =>
    Object.fromEntries(values.filter(({ isBuiltIn }) => isBuiltIn === wanted).map(({ name, value }) => [name, value])),
  );
  const { dateSource } = later.date === undefined ? earlier : later;
  const sets = [...new Set([...(earlier.sets ?? []), ...(later.sets ?? [])])];
  return {
    ...builtIn,
    ...(dateSource && { dateSource }),
    ...(Object.keys(fields).length > 0 && { fields }),
    ...((earlier.edits ?? later.edits) && { edits: mergeSheets(earlier.edits ?? {}, later.edits ?? {}) }),
    ...(sets.length > 0 && { sets }),
  };
}
