import { OlimError } from "../errors.js";

/** The servers that share an index's text. Each is one shard. */
export interface Cluster {
  /** Of each server's HTTP interface. A document stays with the shard at its place in this list. */
  shards: string[];
  database: string;
  /** Begins the names of this index's tables, so that several indexes can share a database. */
  prefix: string;
  /** How many loads have been begun. No number is used twice, so what a broken load left is never read. */
  loads: number;
}

const ADDRESS = /^clickhouse(s?):\/\/([^/?#]+)(?:\/(\w{0,64}))?$/;
const SERVER = /^(\[[\da-f:]+\]|[\w.-]+)(?::(\d{1,5}))?$/i;

export function parseAddress(address: string): Pick<Cluster, "shards" | "database"> {
  if (address.includes("@")) {
    const cure = "Set OLIM_CLICKHOUSE_USER and OLIM_CLICKHOUSE_PASSWORD instead";
    throw new OlimError("bad_option", `The address is kept in the index, so it may not hold a password. ${cure}.`);
  }
  const refuse = (): never => {
    throw new OlimError("bad_option", "--engine must be like clickhouse://host:8123,other:8123/database.");
  };
  const [, secure, servers, database] = ADDRESS.exec(address) ?? refuse();
  const shards = servers.split(",").map((server) => {
    const [, host, port = secure ? "8443" : "8123"] = SERVER.exec(server) ?? refuse();
    const shard = `http${secure}://${host.toLowerCase()}:${Number(port)}`;
    return URL.canParse(shard) ? shard : refuse();
  });
  if (new Set(shards).size < shards.length)
    throw new OlimError("bad_option", "--engine names a server twice. Name each once.");
  return { shards, database: database || "olim" };
}

export const TABLES = ["words", "text"] as const;

export function table({ database, prefix }: Cluster, name: (typeof TABLES)[number]): string {
  return `\`${database}\`.${prefix}_${name}`;
}

/** A row of `text` has this many positions of one document. */
export const TEXT_BLOCK = 128;
/** Its `forms` also have this many on either side, so that one row has all the words that a hit is sorted by. */
export const MARGIN = 5;
/** `lead` and `room` count no further. A phrase and a distance together stay below it. */
export const MAX_REACH = 255;

/**
 * `doc` is the document's first position, and `at` counts from there. `lead` and `room` are the words before
 * and after a form, up to a barrier. Words, prints and gaps are ids of rows in the SQLite file.
 */
export function definitions(cluster: Cluster): string[] {
  return [
    `CREATE DATABASE IF NOT EXISTS \`${cluster.database}\``,
    `CREATE TABLE IF NOT EXISTS ${table(cluster, "words")}
      (load UInt32, doc UInt64, at UInt32, form UInt32, print UInt32, width UInt16, lead UInt8, room UInt8)
      ENGINE = MergeTree() PARTITION BY load ORDER BY (form, doc, at)`,
    `CREATE TABLE IF NOT EXISTS ${table(cluster, "text")}
      (load UInt32, doc UInt64, block UInt32, forms Array(UInt32), prints Array(UInt32), gaps Array(UInt32))
      ENGINE = MergeTree() PARTITION BY load ORDER BY (doc, block) SETTINGS index_granularity = 64`,
  ];
}
