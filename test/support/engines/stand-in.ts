import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/**
 * A server on loopback that sends `answer`'s body: a string as it is, and anything else as JSON. `mishaps` is a queue of
 * injected faults: each writes one response itself, and is given the usual body. `requests` records what was asked.
 */
export async function standIn(answer) {
  const state = { requests: [], mishaps: [] };
  // Tomcat and gevent both allow 8 kB for a request's line.
  const server = createServer({ maxHeaderSize: 8192 }, async (request, response) => {
    const url = new URL(request.url, "http://stand-in");
    const given = request.method === "POST" ? new URLSearchParams(await text(request)) : url.searchParams;
    const asked = {
      path: url.pathname,
      parameters: Object.fromEntries(given),
      authorization: request.headers.authorization,
    };
    state.requests.push(asked);
    const { status = 200, body } = answer(asked);
    const mishap = state.mishaps.shift();
    if (mishap) mishap(response, body);
    else if (typeof body === "string") response.writeHead(status).end(body);
    else response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(state, {
    url: `http://127.0.0.1:${server.address().port}`,
    async stop() {
      server.close();
      server.closeAllConnections();
    },
  });
}

/** Counts items by their JSON, the commonest first. */
export function tally(items) {
  const counts = new Map();
  for (const key of items.map((item) => JSON.stringify(item))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].map(([key, count]) => [JSON.parse(key), count]).sort((a, b) => b[1] - a[1]);
}

/** Compares by a list of words, in English order. A real server has its own collation, which may put long s last. */
export const byWords = (wordsOf) => (a, b) =>
  wordsOf(a).join(" ").toLowerCase().localeCompare(wordsOf(b).join(" ").toLowerCase(), "en");
