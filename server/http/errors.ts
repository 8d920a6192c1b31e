import type { NextFunction, Request, Response } from "express";
import { ERROR_STATUS, messageOf, OlimError } from "../../indexer/errors.js";
import { inPlainWords } from "../pages/plain-words.js";

export function notFound(request: Request): never {
  throw new OlimError("not_found", `There is nothing at ${request.path}. Check the address.`);
}

function asOlimError(error: unknown): OlimError {
  if (error instanceof OlimError) return error;
  // Express and its body parsers mark the client's faults with a status.
  const { status = 500 } = error as { status?: number };
  if (status === 404) return new OlimError("not_found", "That file is not there. It may have been moved.");
  if (status === 413) return new OlimError("over_limit", "The request is too large. Send less at a time.");
  if (status < 500) return new OlimError("bad_option", `The request cannot be read: ${messageOf(error)}`);
  console.error(error);
  return new OlimError("internal", "Something went wrong in Olim. The terminal that runs it has the details.");
}

export async function answerError(
  error: unknown,
  request: Request,
  response: Response,
  _next: NextFunction,
): Promise<void> {
  const { code, message } = asOlimError(error);
  if (response.headersSent) {
    // Breaking the connection is the only way left to say that a download is not whole.
    response.destroy();
    return;
  }
  response.removeHeader("Content-Disposition");
  response.status(ERROR_STATUS[code]);
  if (/^(\/projects\/[^/]+)?\/api\//.test(request.path)) response.type("json").json({ error: { code, message } });
  else
    (await import("./show.js")).show(response, "error", { title: "That did not work", message: inPlainWords(message) });
}
