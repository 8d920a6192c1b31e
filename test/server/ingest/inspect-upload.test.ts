import { expect, test } from "vitest";
import { reportRemarks } from "../../../indexer/build/report.js";
import { inspectUpload } from "../../../server/ingest/inspect-upload.js";
import { progressPage } from "../../../server/pages/upload.js";
import { indexed, tei } from "../../support/corpus.js";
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

test("a table that names no files is left out, and is not taken for the sheet", async () => {
  const files = { "texts/a.txt": "loue", "texts/prices.csv": "a,b\n1,2\n" };
  const [without, withSheet] = [files, { ...files, "texts/list.csv": "file,date\na.txt,1600\n" }].map((own) =>
    writeFiles(scratch(), own),
  );
  expect(await inspectUpload(without)).toMatchObject({ sheet: undefined, problems: [{ name: "prices.csv" }] });
  expect((await inspectUpload(withSheet)).sheet).toMatch(/list\.csv$/);
});

test("what indexing says reaches the browser with no option of the command line", async () => {
  const { report, remarks } = await indexed({
    "latin1.txt": Buffer.from("the caf\xe9 and the sea", "latin1"),
    "prices.csv": "a,b\n1,2\n",
    "heads.xml": tei('<fw type="header">The king</fw><p>loue</p>'),
  });
  const said = [...remarks, ...reportRemarks(report, false, false)];
  expect(
    said
      .join()
      .match(/--[a-z-]+/g)
      .sort(),
  ).toEqual(["--encoding", "--keep-all", "--meta"]);
  const error = "/a b/x.db.uploads/2020-01-01-ab/sheet/list.csv: No column names the files.";
  const page = progressPage({ remarks: said, error });
  expect(page.remarks.join()).not.toContain("--");
  expect(page.error).toBe("list.csv: No column names the files.");
});
