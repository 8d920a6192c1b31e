import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import { formatNumber, pluralise, shortened } from "../../indexer/build/wording.js";
import { PACKAGE_ROOT } from "../../indexer/paths.js";
import { pageReference } from "../results/cite/citation.js";
import { linksWithBase } from "./base.js";

function templatesIn(folder: string): [string, string][] {
  const path = join(PACKAGE_ROOT, "views", folder);
  return readdirSync(path).map((file) => [basename(file, ".hbs"), readFileSync(join(path, file), "utf8")]);
}

const handlebars = Handlebars.create();
handlebars.registerHelper({
  number: (value: number | null) => (value === null ? "–" : formatNumber(value)),
  rate: (value: number | null) =>
    value?.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }) ?? "–",
  whole: (value: number | null) =>
    value === null ? "" : value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 1 : 0 }),
  pluralise: (value: number, noun: string) => pluralise(value, noun),
  percent: (p: number | null) => (p === null ? "–" : `${Math.round(p * 100)}%`),
  shortened,
  pageReference: (label: string) => pageReference(label).replace(" ", "\u00A0"),
  is: (a: unknown, b: unknown) => a === b,
  join: (items: string[]) => items.join(", "),
  encoded: (value: string) => encodeURIComponent(value),
});

// Indenting a partial would put spaces into the texts and notes that it shows.
const compile = (source: string): Handlebars.TemplateDelegate => handlebars.compile(source, { preventIndent: true });
for (const [name, source] of templatesIn("partials")) handlebars.registerPartial(name, compile(source));
const pages = new Map(templatesIn("pages").map(([name, source]) => [name, compile(source)]));

export function render(template: string, data: { base?: string; [name: string]: unknown }): string {
  return linksWithBase(data.base ?? "", (pages.get(template) as Handlebars.TemplateDelegate)(data));
}
