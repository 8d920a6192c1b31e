import { type Db, sql } from "./open.js";

const ROWS = 100;

export interface Batch {
  add(...values: unknown[]): void;
  flush(): void;
}

/** Inserts rows many to a statement, which costs about half as much. Nothing is sure to be written until `flush`. */
export function batchInsert(db: Db, insert: string, columns: number): Batch {
  const row = `(${Array(columns).fill("?").join(", ")})`;
  const [one, many] = [1, ROWS].map((rows) => `${insert} VALUES ${Array(rows).fill(row).join(", ")}`);
  const waiting: unknown[] = [];
  return {
    add(...values) {
      if (waiting.push(...values) === ROWS * columns) sql(db, many).run(waiting.splice(0));
    },
    flush() {
      while (waiting.length > 0) sql(db, one).run(waiting.splice(0, columns));
    },
  };
}
