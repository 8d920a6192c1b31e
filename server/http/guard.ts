import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
import type { NextFunction, Request, RequestHandler, Response } from "express";
import { OlimError } from "../../indexer/errors.js";

export interface GuardOptions {
  /** The address that the server listens on. */
  host: string;
  /** Further names that it goes by, such as a proxy's. */
  allowHost: string[];
  token?: string;
}

/** Nothing is loaded from another site, except the images that a page names because its reader asked for them. */
export function contentSecurityPolicy(remoteImages: Iterable<string> = []): Record<string, string> {
  const images = ["'self'", ...remoteImages].join(" ");
  return {
    "Content-Security-Policy":
      `default-src 'none'; script-src 'self'; style-src 'self'; img-src ${images}; font-src 'self'; ` +
      "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  };
}

const HEADERS = {
  ...contentSecurityPolicy(),
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

export const TOKEN_COOKIE = "olim";

export function isLoopback(name: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(name);
}

/** What the cookie holds, so that the token itself stays out of the browser's store. */
export function digest(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}

export function isToken(digested: string, token: string | undefined): boolean {
  return token !== undefined && timingSafeEqual(Buffer.from(digest(digested)), Buffer.from(digest(digest(token))));
}

/** A name that someone else's DNS points here would let their pages read this server. */
function isOwnName(name: string, { host, allowHost }: GuardOptions): boolean {
  if (isLoopback(name) || allowHost.some((allowed) => allowed.toLowerCase() === name)) return true;
  const own = [host, hostname(), `${hostname()}.local`].map((known) => known.toLowerCase());
  return !isLoopback(host) && (isIP(name.replace(/^\[|\]$/g, "")) !== 0 || own.includes(name));
}

function isFromElsewhere(request: Request): boolean {
  const origin = request.get("origin");
  if (origin !== undefined) return !URL.canParse(origin) || new URL(origin).host !== request.get("host")?.toLowerCase();
  const followsLink = request.method === "GET" && request.get("sec-fetch-dest") === "document";
  return !["same-origin", "none", undefined].includes(request.get("sec-fetch-site")) && !followsLink;
}

function mayWrite(request: Request, { host, allowHost, token }: GuardOptions): boolean {
  if (token === undefined) return isLoopback(host) && allowHost.length === 0;
  const bearer = /^Bearer (.+)$/.exec(request.get("authorization") ?? "")?.[1];
  const cookie = new RegExp(`(?:^|; )${TOKEN_COOKIE}=(\\w+)`).exec(request.get("cookie") ?? "")?.[1];
  return isToken(bearer === undefined ? (cookie ?? "") : digest(bearer), token);
}

/** Keeps other sites out, and says in `response.locals.canWrite` whether this visitor may change anything. */
export function guard(options: GuardOptions): RequestHandler {
  return (request, response, next) => {
    response.set(HEADERS);
    const name = request.hostname?.toLowerCase() ?? "";
    if (!isOwnName(name, options)) {
      throw new OlimError(
        "forbidden",
        `This server does not go by the name "${name}". Start it with --allow-host if it should.`,
      );
    }
    if (isFromElsewhere(request))
      throw new OlimError("forbidden", "Other sites may not use this server. Open Olim's own page.");
    response.locals.canWrite = mayWrite(request, options);
    response.locals.canUnlock = options.token !== undefined && !response.locals.canWrite;
    next();
  };
}

export function writersOnly(_request: unknown, response: Response, next: NextFunction): void {
  if (!response.locals.canWrite) {
    const cure = response.locals.canUnlock ? "Give its token first." : "Start it with OLIM_TOKEN set to allow changes.";
    throw new OlimError("forbidden", `This server is read-only. ${cure}`);
  }
  next();
}
