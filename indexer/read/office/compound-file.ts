import cfb from "cfb";
import { messageOf, OlimError } from "../../errors.js";
import { damaged } from "../archive/inflation.js";
import { type Input, readWhole } from "../input.js";

/** The streams at the top of a compound file, the container of .doc and .xls, by their names in lower case. */
export async function streamsOf(input: Input): Promise<Map<string, Buffer>> {
  const bytes = await readWhole(input);
  const { FileIndex: entries, FullPaths: paths } = guarded("file", () => cfb.parse(bytes));
  const top = entries.filter(({ type, content }, at) => type === 2 && content && paths[at].split("/").length === 2);
  return new Map(
    top.map(({ name, content }) => [name.toLowerCase(), Buffer.isBuffer(content) ? content : Buffer.from(content)]),
  );
}

/** Runs a parser of binary data, for which any fault, such as an offset past the end, means a damaged file. */
export function guarded<Result>(what: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (error instanceof OlimError) throw error;
    throw damaged(
      what,
      error instanceof RangeError || error instanceof TypeError ? "a part is missing" : messageOf(error),
    );
  }
}

export function locked(): OlimError {
  return new OlimError("bad_file", "It is locked with a password. Save a copy without one.");
}
