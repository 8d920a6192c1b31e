import type { Writable } from "node:stream";
import { ERROR_STATUS } from "../../indexer/errors.js";
import type { Page, PageRequest } from "../pages/page.js";
import type { Snapshot } from "../search/corpus.js";
import { type Answer, downloadOf } from "./endpoint.js";
import { ENDPOINTS } from "./endpoints.js";
import { contentSecurityPolicy } from "./guard.js";
import { valuesIn } from "./request.js";

/** A request that only reads the index. It is plain data, so that another thread can answer it. */
export interface ReadRequest {
  path: string;
  query: string;
  address: string;
  /** What the templates are told of the visitor. */
  locals: Record<string, unknown>;
}

export interface Head {
  status: number;
  type: string;
  /** The name to save it under. */
  attachment?: string;
  headers?: Record<string, string>;
}

export type Reply =
  (Head & { body: Uint8Array<ArrayBuffer> }) | (Head & { write(output: Writable): Promise<void> }) | { file: string };

type Read = (snapshot: Snapshot, pageRequest: PageRequest, request: ReadRequest) => Promise<Reply>;

const UTF8 = new TextEncoder();

/** A file's name from a user's words: letters and digits only. */
function fileName(words: string, extension: string): string {
  const stem = [...words.normalize("NFC").replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 60).join("");
  return `${["olim", stem.replace(/^-|-$/g, "")].filter(Boolean).join("-")}.${extension}`;
}

function replyOf(answer: Answer): Reply {
  if ("json" in answer) return { status: 200, type: "json", body: UTF8.encode(JSON.stringify(answer.json)) };
  const { type, extension, write } = downloadOf(answer);
  return { status: 200, type, attachment: fileName(answer.name, extension), write };
}

/** A page's code is loaded when it is first visited, so that the server starts quickly. */
function page(load: () => Promise<Page>): Read {
  return async (snapshot, pageRequest, { path, locals }) => {
    const [make, { render }] = await Promise.all([load(), import("../pages/render.js")]);
    const remoteImages = new Set<string>();
    const shown = await make(snapshot, { ...pageRequest, remoteImages });
    const body = render(shown.template, {
      ...locals,
      ...shown,
      can: snapshot.engine.capabilities,
      path,
      here: pageRequest.here,
    });
    const status = shown.error ? ERROR_STATUS[shown.error.code] : 200;
    return { status, type: "html", headers: contentSecurityPolicy(remoteImages), body: UTF8.encode(body) };
  };
}

const API = Object.entries(ENDPOINTS).map(([name, endpoint]): [string, Read] => [
  `/api/${name}`,
  async (snapshot, { values, address, signal }) => replyOf(await endpoint.answer(snapshot, values, address, signal)),
]);

const READS = new Map<string, Read>(
  Object.entries<Read>({
    ...Object.fromEntries(API),
    "/": page(async () => (await import("../pages/search.js")).searchPage),
    "/read": page(async () => (await import("../pages/read.js")).readPage),
    "/word": page(async () => (await import("../pages/word.js")).wordPage),
    "/review": page(async () => (await import("../pages/review.js")).reviewPage),
    "/names": page(async () => (await import("../pages/names.js")).namesPage),
    "/words": page(async () => (await import("../pages/words.js")).wordsPage),
    "/kept": page(async () => (await import("../pages/kept.js")).keptPage),
    "/texts": page(async () => (await import("../pages/texts.js")).textsPage),
    "/texts/edit": page(async () => (await import("../pages/edit-texts.js")).editTextsPage),
    "/compare": page(async () => (await import("../pages/compare.js")).comparePage),
    "/help": page(async () => () => ({ template: "help", title: "Help" })),
    "/image": async (snapshot, { values }) => {
      const image = await (await import("../pages/scan/image.js")).pageImage(snapshot, values);
      if ("file" in image) return image;
      const headers = { "Cache-Control": image.isVersioned ? "private, max-age=86400" : "no-cache" };
      return { status: 200, type: "jpeg", headers, body: new Uint8Array(image.jpeg) };
    },
    "/chart.svg": async (snapshot, pageRequest) => {
      const { svg, name } = await (await import("../pages/chart-download.js")).chartDownload(snapshot, pageRequest);
      return { status: 200, type: "svg", attachment: fileName(name, "svg"), body: UTF8.encode(svg) };
    },
    "/backup": async ({ db }) => {
      const body = UTF8.encode((await import("../annotations/backup.js")).backupOf(db));
      const name = fileName(`backup ${new Date().toISOString().slice(0, 10)}`, "json");
      return { status: 200, type: "json", attachment: name, body };
    },
    "/stars/export": async (snapshot, { values, address }) => {
      const asked: Record<string, string[]> = {
        starred: ["1"],
        format: [values("format")[0] === "xlsx" ? "xlsx" : "csv"],
      };
      return replyOf({
        ...(await ENDPOINTS.kept.answer(snapshot, (name) => asked[name] ?? [], address)),
        name: "stars",
      });
    },
  }),
);

/** Undefined if nothing is read at that path. */
export function answerRead(snapshot: Snapshot, request: ReadRequest, signal: AbortSignal): Promise<Reply> | undefined {
  const { path, query, address } = request;
  const pageRequest = {
    values: valuesIn(new URLSearchParams(query)),
    address,
    here: query ? `${path}?${query}` : path,
    signal,
  };
  return READS.get(path)?.(snapshot, pageRequest, request);
}
