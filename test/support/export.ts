import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { ENDPOINTS } from "../../server/http/endpoints.js";
import { writeTable } from "../../server/results/write-table.js";

/** The bytes of an export from an index that `indexed` made. */
export function exported({ corpus }, parameters) {
  return corpus.read(async (snapshot) => {
    const values = (key) => [parameters[key] ?? []].flat().map(String);
    const { table, format } = await ENDPOINTS.export.answer(snapshot, values, "http://here");
    const output = new PassThrough();
    return (await Promise.all([buffer(output), writeTable(table, format, output).then(() => output.end())]))[0];
  });
}
