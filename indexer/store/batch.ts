import type { Statement } from "better-sqlite3";
import { type Db, sql } from "./database.js";

const ROWS = 100;

export interface Batch {
  add(...values: unknown[]): void;
  flush(): void;
}

/** Inserts rows many to a statement, which costs about half as much. Nothing is sure to be written until `flush`. */
export function batchInsert(db: Db, insert: string, columns: number): Batch {
  const statement = (rows: number): string =>
    `${insert} VALUES ${Array(rows)
      .fill(`(?${", ?".repeat(columns - 1)})`)
      .join(", ")}`;
  let many: Statement | undefined;
  const waiting: unknown[] = [];
  return {
    add(...values) {
      if (waiting.push(...values) < ROWS * columns) return;
      many ??= sql(db, statement(ROWS));
      // Values that come as arguments are bound faster than those in an array.
      many.run(...waiting.splice(0));
    },
    flush() {
      const one = sql(db, statement(1));
      while (waiting.length > 0) one.run(waiting.splice(0, columns));
    },
  };
}
