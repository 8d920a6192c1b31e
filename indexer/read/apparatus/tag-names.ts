import type { Role } from "../text-builder.js";

/** What an element does to the words around it, if it has no role. */
export type Layout = "page" | "block" | "inline";

const NAMES: Record<string, string> = {
  struck: "del deleted deletion strike strikethrough strikeout struck cancel cancelled erased",
  raised: "sup super superscript",
  note: "note footnote endnote fn ref-note sidenote margin marginalia marginnote gloss comment",
  furniture: "fw catchword catch runninghead",
  page: "pb pagebreak newpage folio",
  block: `ab address author back body br caption cb cell chapter closer column date dateline div doc document entry front
    h1 h2 h3 h4 h5 h6 head header heading hr item l label lb letter lg li line list opener p page para paragraph place row
    salute section signed sp speaker stage table td text th title tr`,
  inline: `a abbr add am b big bold c corr damage em emph ex exp expan font g hi i ins insertion italic orig reg sc seg
    sic small span strong sub supplied u unclear underline`,
};

const KINDS = new Map(
  Object.entries(NAMES).flatMap(([kind, names]) => names.split(/\s+/).map((name) => [name, kind as Role | Layout])),
);

/** What an element is by its name alone, in XML of an unknown vocabulary and in tags typed into a text. */
export function kindOfTag(name: string): Role | Layout | undefined {
  return KINDS.get(name);
}

export function isRole(kind: Role | Layout | undefined): kind is Role {
  return kind !== undefined && kind !== "page" && kind !== "block" && kind !== "inline";
}
