import type { RequestHandler, Response } from "express";
import { OlimError } from "../../indexer/errors.js";
import type { Head } from "./read-routes.js";
import { addressOf } from "./request.js";
import type { ReadPool } from "./workers/pool.js";

function writeHead(response: Response, { status, type, attachment, headers }: Head): void {
  if (attachment) response.attachment(attachment);
  response
    .status(status)
    .type(type)
    .set({ "Cache-Control": "no-cache", ...headers });
}

/** Passes a GET to the pool. The work stops when its client leaves, or if it has sent nothing in `seconds`. */
export function readingRoutes(pool: ReadPool, seconds: number): RequestHandler {
  return (request, response, next) => {
    if (request.method !== "GET" && request.method !== "HEAD") return next();
    const query = request.originalUrl.replace(/^[^?]*\??/, "");
    const address = addressOf(request) + (response.locals.base ?? "");
    const read = { path: request.path, query, address, locals: { ...response.locals } };

    const deadline = setTimeout(() => {
      const cause = ticket.isPostponed()
        ? `The search is a heavy one, and has waited ${seconds} seconds for others. Try again later, narrow it`
        : `The search was stopped after ${seconds} seconds. Narrow it`;
      ticket.stop();
      next(new OlimError("timed_out", `${cause} by date or text, or start the server with a longer --time-limit.`));
    }, seconds * 1000);

    const ticket = pool.read(read, (message) => {
      clearTimeout(deadline);
      if ("head" in message && message.head) writeHead(response, message.head);
      if (message.kind === "whole") response.setHeader("Content-Length", message.body.length).end(message.body);
      else if (message.kind === "file") response.sendFile(message.file, { dotfiles: "allow" });
      else if (message.kind === "chunk") response.write(message.chunk, ticket.more);
      else if (message.kind === "end") response.end();
      else if (message.kind === "unknown") next();
      else
        next(
          message.code
            ? new OlimError(message.code, message.message)
            : Object.assign(new Error(message.message), { stack: message.stack }),
        );
    });

    response.on("close", () => {
      clearTimeout(deadline);
      ticket.stop();
    });
  };
}
