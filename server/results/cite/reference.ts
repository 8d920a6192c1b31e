import type { Document } from "../../../indexer/store/documents.js";
import { placeName } from "../../../indexer/text/place-name.js";
import { type Catalogue, isSample } from "../../store/catalogue.js";
import { type FieldRole, fieldWithRole } from "../../store/field-roles.js";
import { type PersonName, personNames } from "./names.js";

/** What a footnote or a reference manager needs to know of a text. A value that is not known is empty. */
export interface Reference extends Record<FieldRole, string> {
  /** Unique in the index. */
  document: string;
  /** A text with a shelfmark, and neither printer nor catalogue number, is taken for a manuscript. */
  kind: "book" | "manuscript";
  authors: PersonName[];
  title: string;
  date: string;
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

export function referenceOf(catalogue: Catalogue, document: Document): Reference {
  const field = (role: FieldRole): string => tidy(fieldWithRole(document, role)?.value ?? "");
  const [printer, shelfmark] = [printerIn(field("printer")), field("shelfmark")];
  // A column called ESTC holds the bare number.
  const column = fieldWithRole(document, "catalogue")?.name ?? "";
  const isBare = !/^catalog/i.test(column) && !field("catalogue").toLowerCase().startsWith(column.toLowerCase());
  const catalogueNumber = isBare ? `${column} ${field("catalogue")}` : field("catalogue");
  return {
    document: document.name,
    kind: shelfmark && !printer && !catalogueNumber ? "manuscript" : "book",
    authors: personNames(tidy(document.author)),
    title: tidy(document.title).replace(/(?<![\s.·:,;])(?<!\b\p{Lu})[\s.·:,;]+$/u, ""),
    date: tidy(document.date).replace(/(?<=\d)\.$/, ""),
    yearFrom: document.yearFrom,
    yearTo: document.yearTo,
    place: placeName(field("place")),
    printer,
    catalogue: catalogueNumber,
    shelfmark,
    url: field("url").replace(/^(?=10\.\d+\/)/, "https://doi.org/"),
    language: catalogue.languageOf(document).code,
    remark: isSample(document) ? "Made for demonstration; not a source." : "",
  };
}
