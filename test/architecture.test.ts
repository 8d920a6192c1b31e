import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../indexer/paths.js";

/** Each may import those before it. docs/internals/architecture.md has the same list. */
const LAYERS = [
  "indexer",
  ..."text read lexicon spelling modernise learn store tools build clickhouse"
    .split(" ")
    .map((name) => `indexer/${name}`),
  ..."store query engines search results annotations ingest pages http".split(" ").map((name) => `server/${name}`),
  "cli",
];

const sources = new Map(
  ["cli", "server", "indexer"]
    .flatMap((top) =>
      readdirSync(join(PACKAGE_ROOT, top), { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`),
    )
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, readFileSync(join(PACKAGE_ROOT, file), "utf8")]),
);

/** Static, dynamic and type imports alike. */
const importsOf = (file) =>
  [...sources.get(file).matchAll(/(?:from |import\(?\s*)"(\.[^"]+)\.js"/g)].map(([, path]) =>
    posix.join(posix.dirname(file), `${path}.ts`),
  );

const edges = [...sources.keys()].flatMap((file) => importsOf(file).map((target) => [file, target]));
const layerOf = (file) => LAYERS.indexOf(posix.dirname(file).split("/").slice(0, 2).join("/"));

/** The circles that a depth-first search meets. */
function circlesIn(pairs) {
  const [done, circles] = [new Set(), []];
  const visit = (node, path) => {
    if (path.includes(node)) circles.push([...path.slice(path.indexOf(node)), node].join(" → "));
    else if (!done.has(node)) for (const [from, to] of pairs) if (from === node) visit(to, [...path, node]);
    if (!path.includes(node)) done.add(node);
  };
  for (const [from] of pairs) visit(from, []);
  return circles;
}

test("a folder imports only the layers before it", () => {
  expect([...sources.keys()].filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(edges.length).toBeGreaterThan(sources.size);
  expect(edges.filter(([file, target]) => layerOf(target) > layerOf(file))).toEqual([]);
});

test("no file imports itself by way of others", () => {
  expect(
    circlesIn([
      ["a", "b"],
      ["b", "c"],
      ["c", "b"],
    ]),
  ).toEqual(["b → c → b"]);
  expect(circlesIn(edges)).toEqual([]);
});

test("engines and the index's store know nothing of spelling, and engines nothing of requests", () => {
  const isSpelling = (file) => /^indexer\/(spelling|read|modernise|learn)\//.test(file);
  const isRequest = (file) => file.startsWith("server/query/") && file !== "server/query/plan.ts";
  expect(
    edges.filter(
      ([file, target]) => /^(server\/engines|indexer\/store)\//.test(file) && (isSpelling(target) || isRequest(target)),
    ),
  ).toEqual([]);
});

test("in the server, only the store, the engines and ingest hold SQL", () => {
  const withSql = [...sources].filter(
    ([file, code]) => /^(server|cli)\//.test(file) && /\bsql[<(]|\.prepare\(/.test(code),
  );
  expect(withSql.map(([file]) => file).filter((file) => !/^server\/(store|engines|ingest)\//.test(file))).toEqual([]);
});
