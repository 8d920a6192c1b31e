import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../paths.js";
import { withoutAccents } from "./fold.js";

const words = (list: string): string => list.trim().split(/\s+/).join("|");

const VERBS = words(`
  (?:re|im|em)?pr[iy]nted dated written given imprim[ée]e?s? fait [gG]e?dr[uü]c?kh?t impress(?:um|[oa]s?) excus(?:um|a)
  stampat[oa] tryckt trykt painettu trükitud drukowano`);
const PREPOSITIONS = words("at in a à en em zu zů tot te t' i w");
const LEAD = new RegExp(`^(?:(?:${VERBS}),? )?(?:(?:${PREPOSITIONS})(?: |(?<=')))?(?=\\S)`, "iu");
const TRAIL = new RegExp(`[\\s,:;.]+(?:${VERBS})$`, "iu");
const UNKNOWN = /^(s\.? ?l|n\.? ?p|o\.? ?O|sans lieu|sine loco|no place|unknown)\.?$/i;

/** The place in an imprint such as "Imprinted at London :" or "[Paris?]". Empty if it says that there is none. */
export function placeName(imprint: string): string {
  // A cataloguer corrects a false imprint: "Cologne [i.e. Amsterdam]".
  const meant = /\bi\. ?e\.,? ([^\]]+)/.exec(imprint)?.[1] ?? imprint;
  const trimmed = (text: string): string => text.replace(/^[\s,:;.]+|(?<![\s,:;.])[\s,:;.]+$/g, "");
  const bare = trimmed(meant.replace(/[[\]?]/g, "").replace(/\s+/g, " "));
  const name = trimmed(bare.replace(LEAD, "").replace(TRAIL, "")).replace(/^(.+) \1$/, "$1");
  return UNKNOWN.test(name) ? "" : name;
}

function folded(name: string): string {
  return withoutAccents(name.toLowerCase().normalize("NFKC"))
    .replace(/æ/g, "ae")
    .replace(/v/g, "u")
    .replace(/[jy]/g, "i")
    .replace(/[^\p{L}\p{N}]+/gu, " ");
}

let towns: Map<string, string> | undefined;

function loadTowns(): Map<string, string> {
  const lines = readFileSync(join(PACKAGE_ROOT, "data", "imprint-places.txt"), "utf8").split("\n");
  const rows = lines.filter((line) => line && !line.startsWith("#")).map((line) => line.split(", ").map(folded));
  return new Map(rows.flatMap((names) => names.map((name): [string, string] => [name, names[0]])));
}

/** The same for every way of writing one place. */
export function placeKey(imprint: string): string {
  towns ??= loadTowns();
  const key = folded(placeName(imprint));
  return towns.get(key) ?? key;
}
