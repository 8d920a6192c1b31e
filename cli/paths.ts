import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";

function matching(pattern: string): string[] {
  const [folder, name] = [dirname(pattern), basename(pattern)];
  if (!/[*?]/.test(name) || !existsSync(folder)) return [];
  const source = name
    .replace(/[.+^${}()|[\]\\]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const fits = new RegExp(`^(?!\\.)${source}$`, "iu");
  return readdirSync(folder)
    .filter((entry) => fits.test(entry))
    .sort()
    .map((entry) => join(folder, entry));
}

/**
 * Does what Windows' shells leave undone, for a path that is not there as typed: `~`, wildcards in its last step, and
 * the quote that "C:\old letters\" arrives with.
 */
export function expandPaths(paths: string[]): string[] {
  return paths.flatMap((typed) => {
    if (existsSync(typed)) return typed;
    const path = typed.replace(/"$/, "").replace(/^~(?=$|[\\/])/, () => homedir());
    const found = existsSync(path) ? [path] : matching(path);
    return found.length > 0 ? found : typed;
  });
}
