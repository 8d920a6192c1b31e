import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf, OlimError } from "../../errors.js";
import { CHUNK_BYTES, type Input } from "../input.js";
import { checkSize, LIMITS } from "../limits.js";
import { damaged, type InflationBudget, spend } from "./inflation.js";

/** The content of a gzip file, under the file's own name. Its stated size cannot be trusted, so a first pass counts. */
export async function gunzipped(input: Input, budget: InflationBudget): Promise<Input> {
  async function* chunks(): AsyncIterable<Buffer> {
    try {
      yield* pipeline(Readable.from(input.chunks()), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
    } catch (error) {
      throw error instanceof OlimError ? error : damaged("gzip file", messageOf(error));
    }
  }
  let bytes = 0;
  for await (const { length } of chunks()) {
    bytes += length;
    spend(budget, length);
    checkSize(bytes, LIMITS.fileBytes);
  }
  return { name: input.name, path: input.path, bytes, chunks };
}
