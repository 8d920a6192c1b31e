import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.js";

const inDocs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const pages = [join(ROOT, "README.md"), ...inDocs.map((name) => join(ROOT, "docs", name))];
const prose = (page) => readFileSync(page, "utf8").replace(/```[\s\S]*?```/g, "");
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-"),
  );

const links = pages.flatMap((page) =>
  [
    ...prose(page)
      .replace(/`.*?`/g, "")
      .matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]+))?\)/g),
  ].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

test("every link in the manual leads to a page and a heading that exist", () => {
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  ).toEqual([]);
});

test("every page is linked to", () => {
  const targets = new Set(links.map(({ target }) => target.replace(/[/\\]$/, "")));
  expect(pages.slice(1).filter((page) => !targets.has(page) && !targets.has(dirname(page)))).toEqual([]);
});
