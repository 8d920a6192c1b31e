import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import { formatNumber, pluralise } from "../../indexer/build/wording.js";
import { PACKAGE_ROOT } from "../../indexer/paths.js";
import { shortened } from "./page.js";

function templatesIn(folder: string): [string, string][] {
  const path = join(PACKAGE_ROOT, "views", folder);
  return readdirSync(path).map((file) => [basename(file, ".hbs"), readFileSync(join(path, file), "utf8")]);
}

const handlebars = Handlebars.create();
handlebars.registerHelper({
  number: (value: number | null) => (value === null ? "–" : formatNumber(value)),
  rate: (value: number | null) =>
    value?.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 }) ?? "–",
  pluralise: (value: number, noun: string) => pluralise(value, noun),
  percent: (p: number | null) => (p === null ? "–" : `${Math.round(p * 100)}%`),
  shortened,
  is: (a: unknown, b: unknown) => a === b,
  join: (items: string[]) => items.join(", "),
  encoded: (value: string) => encodeURIComponent(value),
});

// Indenting a partial would put spaces into the texts and notes that it shows.
const compile = (source: string): Handlebars.TemplateDelegate => handlebars.compile(source, { preventIndent: true });
for (const [name, source] of templatesIn("partials")) handlebars.registerPartial(name, compile(source));
const pages = new Map(templatesIn("pages").map(([name, source]) => [name, compile(source)]));

export function render(template: string, data: object): string {
  return (pages.get(template) as Handlebars.TemplateDelegate)(data);
}
