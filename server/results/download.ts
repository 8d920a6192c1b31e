import { once } from "node:events";
import type { Writable } from "node:stream";

/** A file that is not a table. */
export interface Download {
  type: string;
  extension: string;
  write(output: Writable): Promise<void>;
}

export function textDownload(type: string, extension: string, text: string): Download {
  return {
    type: `${type}; charset=utf-8`,
    extension,
    async write(output) {
      if (text && !output.write(text)) await once(output, "drain");
    },
  };
}
