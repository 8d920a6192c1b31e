/** What TEI's elements are to a reader. Names are in lower case. Any other element runs on within its line. */

const names = (list: string) => new Set(list.trim().split(/\s+/));

export const PARAGRAPHS = names(`
  ab argument back body byline castgroup castlist closer dateline div div0 div1 div2 div3 div4 div5 div6 div7
  docimprint doctitle entry epigraph floatingtext front group head lg list listbibl opener p postscript salute set
  signed sourcedoc sp surface table text titlepage titlepart trailer u zone`);

export const LINES = names("addrline castitem item l line row speaker");

/** Never part of a neighbouring word, though files often leave out the space. */
export const SPACED = names("cell docauthor docdate docedition label q quote s stage");

/** Printed, but not running text; or not printed at all. */
export const UNREAD = names(`
  binaryobject certainty del desc figdesc fs fw idg index interp interpgrp joingrp linkgrp listwit metamark
  precision rdg respons spangrp standoff witdetail xenodata`);

/** Elements that hold only other elements, so that white space directly inside them is layout. */
export const WITHOUT_TEXT = names("app choice subst");

/** In a `choice`: what the source has, and what the editor makes of it, the most modern first. */
export const ORIGINALS = ["orig", "abbr", "sic", "am"];
export const READINGS = ["reg", "expan", "corr", "ex"];

/** P4 gives the other half of a pair in an attribute: `<abbr expan="which">wch</abbr>`. */
export const P4_READING: Record<string, string> = { orig: "reg", abbr: "expan", sic: "corr" };
export const P4_ORIGINAL: Record<string, string> = { reg: "orig", expan: "abbr", corr: "sic" };

/** Signs that the Text Creation Partnership leaves as an empty `g`. */
export const TCP_SIGNS = new Map([
  ["abque", "qꝫ"],
  ["abper", "ꝑ"],
  ["abpro", "ꝓ"],
  ["abquod", "ꝙ"],
  ["abrum", "ꝝ"],
  ["abus", "ꝰ"],
  ["abcon", "ꝯ"],
  ["abis", "ꝭ"],
  ["cmbAbbrStroke", "\u0304"],
]);
