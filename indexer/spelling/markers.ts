import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../paths.js";
import { builtInLanguages, OTHER } from "./pack.js";

/** A language's stop words, in old and new spelling. They tell it from others with no lexicon loaded. */
export interface Markers {
  /** OTHER for each of the languages that have no pack. */
  pack: string;
  words: Set<string>;
}

/** The text of a built-in pack's file, without comments. Empty if it has no such file. */
export function packFile(pack: string, name: string): string {
  const file = join(PACKAGE_ROOT, "data", pack, name);
  return existsSync(file) ? readFileSync(file, "utf8").replace(/#.*/g, "") : "";
}

let loaded: Markers[] | undefined;

export function allMarkers(): Markers[] {
  if (loaded) return loaded;
  const markers = (pack: string, words: string): Markers => ({ pack, words: new Set(words.match(/\S+/g)) });
  const codes = builtInLanguages();
  const others = [...packFile(OTHER, "markers.txt").matchAll(/^(\w+):(.*)/gm)].filter(
    ([, code]) => !codes.includes(code),
  );
  loaded = [
    ...codes.map((code) => markers(code, packFile(code, "markers.txt"))),
    ...others.map(([, , words]) => markers(OTHER, words)),
  ];
  return loaded;
}

export function markersOf(code: string): Set<string> {
  return allMarkers().find(({ pack }) => pack === code)?.words ?? new Set();
}
