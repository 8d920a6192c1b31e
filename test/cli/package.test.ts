import { execSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, scratch } from "../support/files.js";
import { startServer } from "../support/server.js";

// The dependencies are borrowed, as compiling them again takes minutes; the linter sees that each is declared.
test("the files that npm packs do the main job outside the checkout", async () => {
  const cwd = scratch({ "mine/a.txt": "Our voiage was long.", "mine/list.csv": "file,date\na.txt,1622" });
  const [{ files }] = Object.values(
    JSON.parse(execSync("npm pack --dry-run --json --ignore-scripts", { cwd: ROOT, encoding: "utf8" })),
  );
  for (const { path } of files) cpSync(join(ROOT, path), join(cwd, "olim", path));
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "olim", "node_modules"), "junction");

  const server = await startServer(["start", "mine", "--lang", "en"], {
    cwd,
    main: join(cwd, "olim/dist/cli/main.js"),
  });
  onTestFinished(server.stop);
  expect((await server.json("/api/search?q=voyage")).hits).toMatchObject([{ hit: "voiage", date: "1622" }]);
  expect(await (await server.get("/?q=voyage&view=time")).text()).toContain("<svg");
  for (const path of ["/static/base.css", "/static/font/400Regular/GentiumBookPlus_400Regular.ttf"])
    expect((await server.get(path)).status).toBe(200);
});
