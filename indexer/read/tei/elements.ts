/** What TEI's elements are to a reader. Names are in lower case. Any other element runs on within its line. */

import type { Omission } from "../../text/document.js";

const names = (list: string) => new Set(list.trim().split(/\s+/));

export const PARAGRAPHS = names(`
  ab argument back body byline castgroup castlist closer dateline div div0 div1 div2 div3 div4 div5 div6 div7
  docimprint doctitle entry epigraph floatingtext front group head lg list listbibl opener p postscript salute set
  signed sourcedoc sp surface table text titlepage titlepart trailer u zone`);

export const LINES = names("addrline castitem item l line row speaker");

/** Never part of a neighbouring word, though files often leave out the space. */
export const SPACED = names("cell docauthor docdate docedition label q quote s stage");

/** Data about the text, which nobody reads as part of it. */
export const SKIPPED_ELEMENTS = names(`
  binaryobject certainty fs idg index interp interpgrp joingrp linkgrp listwit metamark precision respons spangrp
  standoff witdetail xenodata`);

/** Words that are not the text. */
export const OMITTED = new Map<string, Omission>(
  Object.entries({ del: "struck", fw: "furniture", desc: "comment", figdesc: "comment", rdg: "variant" } as const),
);

/** In a header, their dates and titles are those of a person, a series or a later event. */
export const OF_OTHERS = ["note", "notesstmt", "author", "editor", "respstmt", "seriesstmt", "series", "relateditem"];
export const LATER_HISTORY = ["provenance", "acquisition", "additional", "bindingdesc", "listperson"];

/** Each holds whole words, so two that touch had a space between them, which a tool has stripped. */
export const WHOLE_WORDS = names(`
  addname date foreign forename genname measure name namelink orgname persname placename rolename rs surname title`);

/** White space on its own directly inside these is layout. */
export const WITHOUT_SPACES = names("am subst");

/** In a `choice`: what the source has, and what the editor makes of it, the most modern first. */
export const ORIGINALS = ["orig", "abbr", "sic", "am"];
export const READINGS = ["reg", "expan", "corr", "ex"];

/** P4 gives the other half of a pair in an attribute: `<abbr expan="which">wch</abbr>`. */
export const P4_READING = new Map(Object.entries({ orig: "reg", abbr: "expan", sic: "corr" }));
export const P4_ORIGINAL = new Map(Object.entries({ reg: "orig", expan: "abbr", corr: "sic" }));

/** `--lang` overrules the language that these state. */
export const WHOLE_TEXTS = new Set(["tei", "tei.2", "teicorpus", "teicorpus.2", "text", "body"]);
