import { expect, test } from "vitest";
import { backupOf, restoreBackup } from "../../../server/annotations/backup.js";
import { star } from "../../../server/annotations/stars.js";
import { deleteStar } from "../../../server/store/stars.js";
import { indexed } from "../../support/corpus.js";
import { olim } from "../../support/olim.js";

const FILES = {
  "a.txt": "The kyng loueth the sea, and the kings loue the queen. We love them.",
  "b.txt": "The man and his friend loue the true voyage.",
};

async function coded() {
  const index = await indexed(FILES);
  const { hits } = await index.search("love");
  const anchors = hits.map(({ document, at, width }) => ({ document, at, width }));
  for (const [tag, at] of [
    ["of things", 0],
    ["of people", 1],
    ["Of Things", 3],
    ["doubtful", 3],
  ])
    await index.change("tags/add", { tag, ...anchors[at] });
  return { ...index, anchors };
}

test("tags show on lines, filter them, and are counted as they filter", async () => {
  const index = await coded();
  expect((await index.search("love")).hits.map(({ tags }) => tags)).toEqual([
    ["of things"],
    ["of people"],
    undefined,
    ["of things", "doubtful"],
  ]);
  expect(await index.hits("love", { tag: ["of people", "doubtful"] })).toEqual(["loue", "loue"]);
  expect(await index.hits("love", { untagged: 1 })).toEqual(["love"]);
  await expect(index.hits("love", { tag: "of thinsg" })).rejects.toThrow(/no tag "of thinsg". The tags are: of things/);
  for (const narrowing of [{}, { where: "document=a.txt" }, { sample: 2, seed: 3 }]) {
    const { tags, untagged } = await index.ask("tags/count", { q: "love", ...narrowing });
    expect(tags.length).toBeGreaterThan(0);
    for (const { tag, hits } of tags) expect(await index.hits("love", { tag, ...narrowing })).toHaveLength(hits);
    expect(await index.hits("love", { untagged: 1, ...narrowing })).toHaveLength(untagged);
  }
  expect((await index.ask("tags/count", { q: "love" })).tags[0]).toEqual({
    tag: "of things",
    hits: 2,
    share: 0.667,
    low: 0.208,
    high: 0.939,
  });
  expect(String(await index.download("export", { q: "love", format: "tsv" }))).toMatch(
    /\ttags\n[\s\S]*\tof things; doubtful\n$/,
  );
});

test("a tag can be taken off, merged and deleted, and leaves a star alone", async () => {
  const index = await coded();
  await star(index.corpus, index.anchors[0], "A note");
  await index.change("tags/remove", { tag: "of things", ...index.anchors[0] });
  expect((await index.ask("kept", { find: "note" })).hits).toMatchObject([{ hit: "loueth", tags: [], note: "A note" }]);
  await index.change("tags/rename", { tag: "doubtful", to: "of things" });
  await index.change("tags/rename", { tag: "of people", to: "Of people" });
  expect((await index.ask("tags", {})).tags).toEqual([
    { name: "of things", hits: 1 },
    { name: "Of people", hits: 1 },
  ]);
  await index.change("tags/delete", { tag: "of things" });
  await star(index.corpus, index.anchors[1]);
  const [{ star: id }] = (await index.ask("kept", { tag: "of people" })).hits;
  index.corpus.write((snapshot) => deleteStar(snapshot, id));
  expect((await index.ask("kept", {})).hits.map(({ hit, tags }) => [hit, tags])).toEqual([
    ["loueth", []],
    ["loue", ["Of people"]],
  ]);
});

test("tags follow their words through an edit of the text and into another index, and wait if the words are gone", async () => {
  const index = await coded();
  const changed = {
    "a.txt": `To our good friend. ${FILES["a.txt"]}`,
    "b.txt": "The man and his friend see the true voyage.",
  };
  await index.index(changed);
  expect((await index.search("love", { tag: "of things" })).hits).toMatchObject([{ hit: "loueth", at: 6 }]);
  expect((await index.ask("kept", { tag: "doubtful" })).hits).toMatchObject([{ hit: "loue", lost: true }]);
  const other = await indexed(FILES);
  const backup = await index.corpus.read(({ db }) => backupOf(db));
  expect((await restoreBackup(other.corpus, backup)).summary).toBe("Restored 3 tags, 4 hits' tags.");
  expect((await restoreBackup(other.corpus, backup)).summary).toMatch(/nothing/);
  expect(await other.hits("love", { tag: "of things" })).toEqual(["loueth", "loue"]);
});

test("the command line tags and counts", async () => {
  const { db } = await coded();
  const run = (...args) => olim([...args, "--db", db]).stdout;
  expect(run("tags", "add", "--tag", "=SUM(1)", "--document", "a.txt", "--at", "12")).toBe(
    'Tagged "love" as "=SUM(1)".\n',
  );
  expect(run("tags", "count", "love")).toMatch(/of things +2 +0.5/);
  expect(run("kept", "--tag", "=SUM(1)", "--format", "csv")).toContain(",'=SUM(1),");
});
