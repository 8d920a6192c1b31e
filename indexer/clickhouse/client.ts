import { randomUUID } from "node:crypto";
import { addAbortSignal, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import type { ClickHouseClient } from "@clickhouse/client";
import { messageOf, OlimError, systemCode } from "../errors.js";
import { timeoutSeconds } from "../timeout.js";

/** An external table, sent along with a query. So the SQL holds nothing of a user's, and stays short. */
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

function failure(shard: string, error: unknown, signal?: AbortSignal): unknown {
  if (signal?.aborted) return signal.reason;
  if (error instanceof OlimError) return error;
  const [code, message] = [systemCode(error), messageOf(error)];
  const cause = /^Timeout error/.test(message)
    ? `was silent for ${timeoutSeconds(DEFAULT_TIMEOUT)} seconds. Narrow the search, or set OLIM_TIMEOUT higher`
    : /^E[A-Z_]+$/.test(code) && `does not answer (${code}). Start it, and try again`;
  if (cause) return new OlimError("engine_failed", `The ClickHouse shard ${shard} ${cause}.`, { cause: error });
  // The client takes the code out of the messages that it can parse.
  return refusal(shard, code ? `Code: ${code}. ${message}` : message);
}

function refusal(shard: string, detail: string): OlimError {
  const cure = /^Code: (19[2-5]|516)\b/.test(detail)
    ? "Check OLIM_CLICKHOUSE_USER and OLIM_CLICKHOUSE_PASSWORD"
    : "Check that this is its HTTP port and that it has its data; its log says more";
  return new OlimError(
    "engine_failed",
    `The ClickHouse shard ${shard} says: ${detail.replace(/\s+/g, " ").trim().slice(0, 300)}. ${cure}.`,
  );
}

async function exec(shard: string, request: Parameters<ClickHouseClient["exec"]>[0]): Promise<Readable> {
  const { createClient, ClickHouseLogLevel } = await import("@clickhouse/client");
  const client = createClient({
    url: shard,
    username: process.env.OLIM_CLICKHOUSE_USER || "default",
    password: process.env.OLIM_CLICKHOUSE_PASSWORD ?? "",
    request_timeout: 1000 * timeoutSeconds(DEFAULT_TIMEOUT),
    // A connection that is kept open may be closed by the server just as it is used again.
    keep_alive: { enabled: false },
    log: { level: ClickHouseLogLevel.OFF },
  });
  request.abort_signal?.throwIfAborted();
  const { stream } = await client.exec(request);
  return request.abort_signal ? addAbortSignal(request.abort_signal, stream) : stream;
}

const bodyOf = (content: Uint8Array): Readable => Readable.from([content], { objectMode: false });

/** The client has no call for external tables, so they go with the query as a multipart body. */
function ask(shard: string, { sql, attached = {}, signal }: Query): Promise<Readable> {
  const boundary = randomUUID();
  const part = (disposition: string, content: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
  const tables = Object.entries(attached);
  const files = tables.map(([name, { rows }]) =>
    part(`name="${name}"; filename="${name}"`, rows.map((row) => `${row.join("\t")}\n`).join("")),
  );
  const structures = Object.fromEntries(tables.map(([name, { columns }]) => [`${name}_structure`, columns]));
  const content = `${part('name="query"', sql)}${files.join("")}--${boundary}--\r\n`;
  return exec(shard, {
    query: "",
    values: bodyOf(Buffer.from(content)),
    http_headers: { "Content-Type": `multipart/form-data; boundary=${boundary}` },
    clickhouse_settings: { ...SETTINGS, ...structures },
    abort_signal: signal,
  });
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
    if (rest) throw refusal(shard, "half a row, so the answer broke off");
  } catch (error) {
    throw failure(shard, error, query.signal);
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
    const detail = await text(await exec(shard, data ? { query: sql, values: bodyOf(data) } : { query: sql }));
    if (detail) throw refusal(shard, detail);
  } catch (error) {
    throw failure(shard, error);
  }
}
