import { expect, test } from "vitest";
import { inspectUpload } from "../../../server/ingest/inspect-upload.js";
import { scratch, writeFiles } from "../../support/files.js";

test("page images are counted, and not listed among the files that are left out", async () => {
  const png = Buffer.from("89504e470d0a1a0a", "hex");
  const upload = writeFiles(scratch(), {
    "texts/a.txt": "loue",
    "texts/1.png": png,
    "texts/2.png": png,
    "texts/b.txt": "",
  });
  expect(await inspectUpload(upload)).toMatchObject({ names: ["a.txt"], images: 2, problems: [{ name: "b.txt" }] });
});
