/** Editorial markup on words: `choice`, `expan`, `w` and `app`. */

import type { Part } from "../../text/document.js";
import { collapseSpaces, SOFT_HYPHEN, type TextBuilder } from "../text-builder.js";
import { childrenOf, rawTextOf, type XmlElement } from "../xml/tree.js";
import { ORIGINALS, P4_ORIGINAL, P4_READING, READINGS } from "./elements.js";

type Nodes = XmlElement["children"];

/** Renders `nodes` on their own, skipping the elements called `omit`. */
export type Render = (nodes: Nodes, omit?: string) => Part[];

/** A span of the source, with the editor's reading of it. */
export interface Edit {
  text: string;
  modern?: string;
  lemma?: string;
  /** The pages and notes inside it. */
  asides: Part[];
}

function unbroken(text: string): string {
  return collapseSpaces(text.replace(/\u00ad\n?|[-¬=⸗]\n/g, ""));
}

function toEdit(parts: Part[]): Edit {
  const words = parts.filter((part) => part.kind === "text" || part.kind === "edited");
  const moderns = words.map((part) => (part.kind === "edited" ? part.modern : undefined));
  const modern = moderns.some(Boolean)
    ? unbroken(words.map(({ text }, at) => moderns[at] ?? text).join(""))
    : undefined;
  return {
    text: words.map(({ text }) => text).join(""),
    modern,
    lemma: words.length === 1 && words[0].kind === "edited" ? words[0].lemma : undefined,
    asides: parts.filter((part) => part.kind === "page" || part.kind === "note"),
  };
}

function paired(original: Edit, reading: Edit): Edit {
  const modern = reading.modern ?? unbroken(reading.text);
  const adds = modern && modern !== original.text;
  return { ...original, modern: adds ? modern : original.modern, lemma: reading.lemma ?? original.lemma };
}

function firstNamed(options: XmlElement[], names: string[]): XmlElement | undefined {
  return names.flatMap((name) => options.filter((option) => option.name === name))[0];
}

/** The side of a `choice` that the source has. Among equals, such as two `unclear`, it is the first. */
export function originalOf(choice: XmlElement): XmlElement {
  const options = childrenOf(choice);
  return firstNamed(options, [...ORIGINALS, "choice"]) ?? options[0] ?? choice;
}

export function readChoice(choice: XmlElement, render: Render): Edit {
  const original = originalOf(choice);
  const others = childrenOf(choice).filter((option) => option !== original);
  const reading = firstNamed(others, READINGS) ?? others[0];
  const contentOf = (option: XmlElement) =>
    option.name === "choice" && option !== choice ? [option] : option.children;
  // Where its tags overlap, Transkribus repeats the reading in an inner choice that has no original.
  const isRepetition = (node: Nodes[number]): boolean =>
    typeof node !== "string" &&
    node.name === "choice" &&
    reading !== undefined &&
    originalOf(node).children.length === 0;
  const edit = toEdit(render(contentOf(original).filter((node) => !isRepetition(node))));
  return reading ? paired(edit, toEdit(render(contentOf(reading), "am"))) : edit;
}

/** The source has the `am` (the mark) but not the `ex` (the letters that it stands for). */
export function readExpansion(expansion: XmlElement, render: Render): Edit {
  const nodes = expansion.children.filter((node) => typeof node !== "string" || node.trim() || !node.includes("\n"));
  const isAbbreviation = (node: Nodes[number]) => typeof node !== "string" && node.name === "abbr";
  if (nodes.some(isAbbreviation) && childrenOf(expansion, "ex").length === 0) {
    const written = toEdit(render(nodes.filter(isAbbreviation)));
    return paired(written, toEdit(render(nodes.filter((node) => !isAbbreviation(node)))));
  }
  return paired(toEdit(render(nodes, "ex")), toEdit(render(nodes, "am")));
}

export function isP4Pair({ name, attributes }: Omit<XmlElement, "children">): boolean {
  const other = P4_READING.get(name) ?? P4_ORIGINAL.get(name);
  return other !== undefined && Boolean(attributes[other]);
}

export function readP4Pair({ name, attributes, children }: XmlElement, render: Render): Edit {
  const edit = toEdit(render(children));
  const original = attributes[P4_ORIGINAL.get(name) ?? ""];
  if (original) return paired({ text: original, asides: edit.asides }, edit);
  return { ...edit, modern: attributes[P4_READING.get(name) ?? ""] };
}

export function readToken({ attributes, children }: XmlElement, render: Render): Edit {
  const edit = toEdit(render(children));
  // A line can only end inside this word, whether or not the `lb` says so.
  edit.text = edit.text.replace(/(?<=[\p{L}\p{M}])\n/gu, SOFT_HYPHEN);
  const { orig, norm, reg, lemma } = attributes;
  const read = orig ? paired({ text: orig, asides: edit.asides }, edit) : edit;
  return { ...read, modern: (norm ?? reg)?.trim() || read.modern, lemma: lemma?.trim() || read.lemma };
}

/** Of an apparatus, the editor's text is read, or else the first witness's. The other readings follow it as they are. */
export function chosenText(apparatus: XmlElement): Nodes {
  const readings = childrenOf(apparatus).flatMap((child) => (child.name === "rdggrp" ? childrenOf(child) : [child]));
  const chosen = firstNamed(readings, ["lem", "rdg"]);
  return [
    ...(chosen?.children ?? []),
    ...readings.filter((other) => other !== chosen && /^(rdg|note)$/.test(other.name)),
  ];
}

/** Spaces typed just inside `element` belong outside its word; indentation does not. */
export function writeEdit(out: TextBuilder, edit: Edit, element: XmlElement): void {
  const source = rawTextOf(element);
  const isTyped = (space: string) => space.length > 0 && !space.includes("\n");
  if (isTyped(source.slice(0, source.length - source.trimStart().length))) out.space();
  if (edit.text) out.edited(edit.text, edit.modern, edit.lemma);
  else out.verbatim(edit.modern ?? "");
  for (const aside of edit.asides) out.add(aside);
  if (isTyped(source.slice(source.trimEnd().length))) out.space();
}
