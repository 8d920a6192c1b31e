import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { timeoutSeconds } from "../timeout.js";

/** A table that is sent along with a query. So the SQL holds nothing of a user's, and stays short. */
export interface Attachment {
  /** Such as "doc UInt64, rank UInt32". */
  columns: string;
  rows: (number | string)[][];
}

export interface Query {
  sql: string;
  attached?: Record<string, Attachment>;
  signal?: AbortSignal;
}

/** Every answer is of whole numbers below 2^53, and of arrays of them. */
// biome-ignore lint/suspicious/noExplicitAny: each query knows its own columns
export type Row = any[];

const DEFAULT_TIMEOUT = 600;
/** Grouping and sorting go on on disk beyond this. */
const SPILL_BYTES = String(1 << 30);
export const MAX_SQL = 120_000;

const SETTINGS = {
  max_bytes_before_external_group_by: SPILL_BYTES,
  max_bytes_before_external_sort: SPILL_BYTES,
  max_subquery_depth: "1000",
  max_ast_depth: "10000",
  max_ast_elements: "500000",
};

function failure(shard: string, error: unknown): unknown {
  if (error instanceof OlimError || systemCode(error) === "ABORT_ERR") return error;
  const cause = `The ClickHouse shard ${shard} does not answer (${systemCode(error) || messageOf(error)})`;
  return new OlimError("engine_failed", `${cause}. Start it, and try again.`, { cause: error });
}

function refusal(shard: string, said: string): OlimError {
  const cure = /^Code: (19[2-5]|516)\b/.test(said)
    ? "Check OLIM_CLICKHOUSE_USER and OLIM_CLICKHOUSE_PASSWORD"
    : "Check that this is its HTTP port and that it has its data; its log says more";
  return new OlimError(
    "engine_failed",
    `The ClickHouse shard ${shard} says: ${said.replace(/\s+/g, " ").trim().slice(0, 300)}. ${cure}.`,
  );
}

async function post(
  shard: string,
  parameters: Record<string, string>,
  body: { type: string; content: string | Uint8Array },
  signal?: AbortSignal,
): Promise<IncomingMessage> {
  const { request } = await (shard.startsWith("https") ? import("node:https") : import("node:http"));
  const { OLIM_CLICKHOUSE_USER: user, OLIM_CLICKHOUSE_PASSWORD: password } = process.env;
  const seconds = timeoutSeconds(DEFAULT_TIMEOUT);
  const sent = request(`${shard}/?${new URLSearchParams(parameters)}`, {
    method: "POST",
    headers: { "Content-Type": body.type },
    auth: user || password ? `${user || "default"}:${password ?? ""}` : undefined,
    // A connection that is kept open may be closed by the server just as it is used again.
    agent: false,
    timeout: seconds * 1000,
    signal,
  });
  sent.on("timeout", () => {
    const cause = `The ClickHouse shard ${shard} was silent for ${seconds} seconds`;
    sent.destroy(new OlimError("engine_failed", `${cause}. Narrow the search, or set OLIM_TIMEOUT higher.`));
  });
  // A later fault shows in the response.
  sent.on("error", () => {});
  const [response] = (await once(sent.end(body.content), "response")) as [IncomingMessage];
  if (response.statusCode !== 200) throw refusal(shard, await text(response));
  return response;
}

function ask(shard: string, { sql, attached = {}, signal }: Query): Promise<IncomingMessage> {
  const boundary = randomUUID();
  const part = (disposition: string, content: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
  const tables = Object.entries(attached);
  const files = tables.map(([name, { rows }]) =>
    part(`name="${name}"; filename="${name}"`, rows.map((row) => `${row.join("\t")}\n`).join("")),
  );
  const structures = Object.fromEntries(tables.map(([name, { columns }]) => [`${name}_structure`, columns]));
  const content = `${part('name="query"', sql)}${files.join("")}--${boundary}--\r\n`;
  return post(
    shard,
    { ...SETTINGS, ...structures },
    { type: `multipart/form-data; boundary=${boundary}`, content },
    signal,
  );
}

/** A query's rows, as they arrive. */
export async function* streamRows(shard: string, query: Query): AsyncGenerator<Row[]> {
  try {
    let rest = "";
    for await (const chunk of (await ask(shard, query)).setEncoding("utf8")) {
      const received = rest + chunk;
      // A fault that comes after the first rows is written after them, under status 200.
      if (/[a-z]/i.test(received)) throw refusal(shard, received.slice(received.search(/[a-z]/i)));
      const lines = received.split("\n");
      rest = lines.pop() as string;
      yield lines.map((line) => JSON.parse(`[${line.replaceAll("\t", ",")}]`));
    }
    if (rest) throw new Error("the answer broke off");
  } catch (error) {
    throw failure(shard, error);
  }
}

export async function allRows(shard: string, query: Query): Promise<Row[]> {
  const batches: Row[][] = [];
  for await (const batch of streamRows(shard, query)) batches.push(batch);
  return batches.flat();
}

/** Runs a statement that has no answer. `data` are the rows of an INSERT. */
export async function execute(shard: string, sql: string, data?: Uint8Array): Promise<void> {
  try {
    const body = { type: "application/octet-stream", content: data ?? sql };
    const said = await text(await post(shard, data ? { query: sql } : {}, body));
    if (said) throw refusal(shard, said);
  } catch (error) {
    throw failure(shard, error);
  }
}
