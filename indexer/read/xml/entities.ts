import { decodeHTMLStrict } from "entities/decode";
import { OlimError } from "../../errors.js";
import { formatBytes, LIMITS } from "../limits.js";

/** Brackets the name of an entity that holds markup. XML forbids this character, so no text has it. */
export const MARKUP_ENTITY = "\uffff";

const BUILT_IN = new Set(["amp", "lt", "gt", "quot", "apos"]);
const COMMENT_OR_DECLARATION =
  /<!--[\s\S]*?(?:-->|$)|<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const REFERENCE = /&([^\s&;#<>]+);/g;
const CHARACTER_REFERENCE = /&#(x[0-9a-fA-F]+|\d+);/g;

/** ISO Greek 1, which TEI P4 uses and HTML lacks: &agr; and &Agr; are the first of these. */
const GREEK_NAMES = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(" ");

function standardEntity(name: string): string | undefined {
  const decoded = decodeHTMLStrict(`&${name};`);
  if (decoded !== `&${name};`) return decoded;
  const greek = name.endsWith("gr") ? GREEK_NAMES.indexOf(name.slice(0, -2).toLowerCase()) : -1;
  if (greek < 0) return undefined;
  const letter = String.fromCharCode(0x3b1 + greek);
  return /^[A-Z]/.test(name) ? letter.toUpperCase() : letter;
}

function withCharacters(text: string): string {
  return text.replace(CHARACTER_REFERENCE, (reference, digits) => {
    const code = Number(`0${digits}`);
    return code > 0 && code <= 0x10ffff && code !== 0xffff ? String.fromCodePoint(code) : reference;
  });
}

function tooLarge(cause: string): OlimError {
  return new OlimError("over_limit", `${cause}. Write the text out in place of the entities.`);
}

export interface Entities {
  declare(doctype: string): void;
  /** What the parser puts in place of `&name;`, having read `position` characters. */
  resolve(name: string, position: number): string | undefined;
  markupOf(name: string): string;
}

/** A document's entities. Only its own DOCTYPE is read, never another file. */
export function createEntities(warn: (message: string) => void): Entities {
  /** An external entity has no value. */
  const declared = new Map<string, string | undefined>();
  /** As XML source: the built-in references are still in it. */
  const expanded = new Map<string, string>();
  let growth = 0;

  function undeclared(name: string): string {
    const standard = declared.has(name) ? undefined : standardEntity(name);
    if (standard !== undefined) return standard.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    if (declared.has(name)) {
      warn(`The entity &${name}; stands for another file, which is not read. Index that file too.`);
      return " ";
    }
    warn(`The entity &${name}; is not declared in the file, and was read as "•". Declare it in the DOCTYPE.`);
    return "•";
  }

  function expand(name: string, depth: number): string {
    if (BUILT_IN.has(name)) return `&${name};`;
    const known = expanded.get(name);
    if (known !== undefined) return known;
    if (depth > LIMITS.entityDepth) throw tooLarge(`Entities nest past the limit of ${LIMITS.entityDepth} levels`);
    const value = declared.get(name);
    let length = 0;
    const source =
      value?.replace(REFERENCE, (_, inner) => {
        const text = expand(inner, depth + 1);
        length += text.length;
        if (length <= LIMITS.entityLength) return text;
        throw tooLarge(`The entity &${name}; grows past the limit of ${formatBytes(LIMITS.entityLength)}`);
      }) ?? undeclared(name);
    expanded.set(name, source);
    return source;
  }

  return {
    declare(doctype) {
      for (const [, name, double, single] of doctype.matchAll(COMMENT_OR_DECLARATION)) {
        if (name && !declared.has(name)) declared.set(name, double ?? single);
      }
    },
    resolve(name, position) {
      if (!/^[\p{L}_][\p{L}\p{N}_.:-]*$/u.test(name)) return undefined;
      const source = expand(name, 0);
      growth += source.length;
      if (growth > LIMITS.entityLength + position * LIMITS.entityGrowth) {
        throw tooLarge(`Entities make the file grow past the limit of ${LIMITS.entityGrowth} times its size`);
      }
      if (source.includes("<")) return MARKUP_ENTITY + name + MARKUP_ENTITY;
      return source.includes("&")
        ? withCharacters(withCharacters(source)).replace(REFERENCE, (reference) => decodeHTMLStrict(reference))
        : source;
    },
    markupOf: (name) => expanded.get(name) ?? "",
  };
}
