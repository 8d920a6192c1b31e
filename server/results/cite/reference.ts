import type { Document } from "../../../indexer/store/documents.js";
import { placeName } from "../../../indexer/text/place-name.js";
import { type Catalogue, isSample } from "../../store/catalogue.js";
import { type FieldRole, fieldWithRole } from "../../store/field-roles.js";
import { type PersonName, personNames } from "./names.js";

/** What a footnote or a reference manager needs to know of a text. A value that is not known is empty. */
export interface Reference extends Record<FieldRole, string> {
  /** Unique in the index. */
  document: string;
  /** A text with a shelfmark or an archive, and neither printer nor catalogue number, is taken for a manuscript. */
  kind: "book" | "manuscript";
  authors: PersonName[];
  title: string;
  date: string;
  /** Year, month and day, if the date is one day and written in figures. */
  day?: number[];
  yearFrom: number | null;
  yearTo: number | null;
  language: string;
  /** A warning that goes with every citation of it. */
  remark: string;
}

const tidy = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

/** Where an imprint goes on to the bookseller and the shop. */
const SHOP = /(?: (?:and (?:are|is) to bee? sou?ld|and sold|at the |dwelling |& se vend|et se vend)|\.\.\.|…).*$/i;

function printerIn(imprint: string): string {
  const printer = imprint.replace(SHOP, "").replace(/(?<![\s,:;])[\s,:;]+$/, "");
  return /^\[?s\.? ?n\.?\]?$/i.test(printer) ? "" : printer;
}

function dayOf(date: string): number[] | undefined {
  const parts =
    /^(\d{4})-(\d\d)-(\d\d)$/.exec(date)?.slice(1) ?? /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(date)?.slice(1).reverse();
  const [year, month = 0, day = 0] = parts?.map(Number) ?? [];
  return month >= 1 && month <= 12 && day >= 1 && day <= 31 ? [year, month, day] : undefined;
}

export function referenceOf(catalogue: Catalogue, document: Document): Reference {
  const field = (role: FieldRole): string => tidy(fieldWithRole(document, role)?.value ?? "");
  const [printer, archive, shelfmark] = [printerIn(field("printer")), field("archive"), field("shelfmark")];
  // A column called ESTC holds the bare number.
  const column = fieldWithRole(document, "catalogue")?.name ?? "";
  const isBare = !/^catalog/i.test(column) && !field("catalogue").toLowerCase().startsWith(column.toLowerCase());
  const catalogueNumber = isBare ? `${column} ${field("catalogue")}` : field("catalogue");
  const date = tidy(document.date).replace(/(?<=\d)\.$/, "");
  // A digital library may put the year after the title.
  const title = tidy(document.title).replace(/(?<=.) \((\d{4})\)$/, (whole, year) => (year === date ? "" : whole));
  return {
    document: document.name,
    kind: (shelfmark || archive) && !printer && !catalogueNumber ? "manuscript" : "book",
    authors: personNames(tidy(document.author)),
    title: title.replace(/(?<![\s.·:,;])(?<!\b\p{Lu})[\s.·:,;]+$/u, ""),
    date,
    day: dayOf(date),
    yearFrom: document.yearFrom,
    yearTo: document.yearTo,
    place: placeName(field("place")),
    printer,
    catalogue: catalogueNumber,
    archive: shelfmark.includes(archive) ? "" : archive,
    shelfmark,
    url: field("url").replace(/^(?=10\.\d+\/)/, "https://doi.org/"),
    language: catalogue.languageOf(document).code,
    remark: isSample(document) ? "Made for demonstration; not a source." : "",
  };
}
