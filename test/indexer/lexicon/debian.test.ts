import { chmodSync, existsSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { findDebianFile } from "../../../indexer/lexicon/debian.js";
import { scratch } from "../../support/files.js";

const WANTED = { package: "words-xx", file: "/usr/share/olim-test/words.dict", variable: "OLIM_TEST_WORDS" };

afterEach(() => vi.unstubAllEnvs());

/** A machine with an empty cache, whose apt-get logs its calls and then runs `aptScript`. */
function machine(aptScript) {
  const folder = scratch({
    "bin/apt-get": `#!/bin/sh\necho "$@" >> "$OLIM_CACHE.log"\n${aptScript}\n`,
    "bin/dpkg-deb": [
      "#!/bin/sh",
      '[ "$1" = --version ] && exit',
      'mkdir -p "$3/usr/share/olim-test" && cd "$3/usr/share/olim-test"',
      'cp "$2" words-1.dict && ln -s words-1.dict words.dict',
    ].join("\n"),
    "own.dict": "mine",
  });
  for (const command of ["apt-get", "dpkg-deb"]) chmodSync(join(folder, "bin", command), 0o755);
  vi.stubEnv("PATH", `${join(folder, "bin")}:${process.env.PATH}`);
  vi.stubEnv("OLIM_CACHE", join(folder, "cache"));
  const log = join(folder, "cache.log");
  return { folder, aptCalls: () => (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []) };
}

describe.skipIf(process.platform === "win32")("findDebianFile", () => {
  test("prefers the user's copy to the system's, and both to a download", async () => {
    const { folder, aptCalls } = machine("exit 1");
    const installed = { ...WANTED, file: join(folder, "bin/apt-get") };
    expect(await findDebianFile(installed, vi.fn())).toBe(installed.file);
    vi.stubEnv(WANTED.variable, join(folder, "own.dict"));
    expect(await findDebianFile(installed, vi.fn())).toBe(join(folder, "own.dict"));
    expect(aptCalls()).toEqual([]);
  });

  test("does not pass over a variable that names nothing", async () => {
    vi.stubEnv(WANTED.variable, join(machine("exit 1").folder, "lost.dict"));
    await expect(findDebianFile(WANTED, vi.fn())).rejects.toThrow(/OLIM_TEST_WORDS names .*lost\.dict/);
  });

  test("downloads once, says so, and keeps only the file", async () => {
    const { aptCalls } = machine("echo fetched > words.deb");
    const notify = vi.fn();
    const path = await findDebianFile(WANTED, notify);
    expect(readFileSync(path, "utf8")).toBe("fetched\n");
    expect(readdirSync(dirname(path))).toEqual(["words.dict"]);
    expect(await findDebianFile(WANTED, notify)).toBe(path);
    expect(aptCalls()).toEqual([expect.stringMatching(/^download .*words-xx$/)]);
    expect(notify).toHaveBeenCalledOnce();
  });

  test("after a failed download, waits a day before it tries again", async () => {
    const { folder, aptCalls } = machine("exit 100");
    expect(await findDebianFile(WANTED, vi.fn())).toBeUndefined();
    expect(await findDebianFile(WANTED, vi.fn())).toBeUndefined();
    expect(aptCalls()).toHaveLength(1);
    const twoDaysAgo = new Date(Date.now() - 48 * 3600_000);
    utimesSync(join(folder, "cache/debian/words-xx/words.dict.failed"), twoDaysAgo, twoDaysAgo);
    await findDebianFile(WANTED, vi.fn());
    expect(aptCalls()).toHaveLength(2);
  });

  test("gives up in silence on a system that is not Debian's kind", async () => {
    vi.stubEnv("PATH", machine("exit 1").folder);
    const notify = vi.fn();
    expect(await findDebianFile(WANTED, notify)).toBeUndefined();
    expect(notify).not.toHaveBeenCalled();
  });

  test("refuses a package name that apt-get would take for an option", async () => {
    const { aptCalls } = machine("exit 1");
    await expect(findDebianFile({ ...WANTED, package: "--help" }, vi.fn())).rejects.toMatchObject({ code: "bad_pack" });
    expect(aptCalls()).toEqual([]);
  });
});
