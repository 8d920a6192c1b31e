import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, OlimError, systemCode } from "../../../indexer/errors.js";
import { timeoutSeconds } from "../../../indexer/timeout.js";

export interface Call {
  /** The program, as a message names it. */
  name: string;
  url: string;
  parameters: Record<string, string>;
  signal?: AbortSignal;
  /** The fault that an answer reports, whatever its status. */
  faultIn(answer: unknown): Fault | undefined;
}

export interface Fault {
  detail: string;
  /** A credential is missing or wrong. */
  denied?: boolean;
  /** A retry would fail in the same way. */
  permanent?: boolean;
}

/** The server has understood the request, and says no. */
export class Refusal extends OlimError {}

const DEFAULT_TIMEOUT = 120;
const BACKOFF_MS = [250, 1000];
const MAX_WAIT_MS = 10_000;
const TRANSIENT_STATUSES = [429, 502, 503, 504];
/** Longer parameters go in a form, as servers limit an address. */
const MAX_QUERY_STRING = 1500;

export function checkedUrl(given: string): string {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new OlimError("bad_option", "The server's address must begin with http:// or https://.");
  }
  if (url.username || url.password || url.search) {
    const cause = "The address is kept in the index, so it may hold neither a password nor parameters";
    throw new OlimError("bad_option", `${cause}. Put a credential in OLIM_AUTHORIZATION.`);
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function headers(): Record<string, string> {
  const authorization = process.env.OLIM_AUTHORIZATION?.trim();
  if (authorization && !/^\w+ [!-~]+$/.test(authorization)) {
    throw new OlimError("bad_option", 'OLIM_AUTHORIZATION must be a scheme and a credential, such as "Bearer TOKEN".');
  }
  return { accept: "application/json", ...(authorization ? { authorization } : {}) };
}

function parsed(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

type Attempt = { answer: object } | { error: OlimError; retryAfterMs?: number };

function classifyResponse({ name, url, faultIn }: Call, response: Response, body: string): Attempt {
  const { status } = response;
  const answer = parsed(body);
  const isJson = typeof answer === "object" && answer !== null;
  const fault = isJson ? faultIn(answer) : undefined;
  if (response.ok && isJson && !fault) return { answer };

  const detail = fault
    ? `says: ${fault.detail.replace(/\s+/g, " ").replace(/\.$/, "").slice(0, 300)}`
    : `answers with status ${status}`;
  const refused = (cause: string, cure: string): Refusal =>
    new Refusal("engine_failed", `${name} at ${url} ${cause}. ${cure}.`);
  if (fault?.denied || status === 401 || status === 403)
    return { error: refused(detail, "Set OLIM_AUTHORIZATION to a credential that it accepts") };
  // A redirect is not followed, so that a credential goes only where the user sent it.
  if (status >= 300 && status < 400)
    return { error: refused(`has moved to ${response.headers.get("location")}`, "Connect to that address") };
  if (TRANSIENT_STATUSES.includes(status) && !fault?.permanent) {
    return {
      error: refused(detail, "Try again later"),
      retryAfterMs: 1000 * Number(response.headers.get("retry-after")) || 0,
    };
  }
  if (fault) return { error: refused(detail, "Check the corpus's name, or narrow the search") };
  return {
    error: refused(
      response.ok ? "sends no complete JSON" : detail,
      `Check that this is the address of ${name}'s back end`,
    ),
  };
}

async function attempt(call: Call, signal: AbortSignal): Promise<Attempt> {
  const parameters = new URLSearchParams(call.parameters);
  const options = { headers: headers(), redirect: "manual" as const, signal };
  try {
    const response = await (parameters.toString().length > MAX_QUERY_STRING
      ? fetch(call.url, { ...options, method: "POST", body: parameters })
      : fetch(`${call.url}?${parameters}`, options));
    return classifyResponse(call, response, await response.text());
  } catch (error) {
    signal.throwIfAborted();
    const cause = (error as Error).cause ?? error;
    const message = `${call.name} at ${call.url} cannot be reached (${systemCode(cause) || messageOf(cause)})`;
    return { error: new OlimError("engine_failed", `${message}. Check the address and the network.`), retryAfterMs: 0 };
  }
}

/** One deadline covers every attempt: Korp sends blanks while it works, so a silence would never be noticed. */
async function ask<Answer>(call: Call): Promise<Answer> {
  const seconds = timeoutSeconds(DEFAULT_TIMEOUT);
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, seconds * 1000);
  call.signal?.throwIfAborted();
  call.signal?.addEventListener("abort", abort);
  try {
    for (let tries = 0; ; tries++) {
      const outcome = await attempt(call, stop.signal);
      if ("answer" in outcome) return outcome.answer as Answer;
      if (outcome.retryAfterMs === undefined || tries === BACKOFF_MS.length) throw outcome.error;
      await sleep(Math.min(Math.max(outcome.retryAfterMs, BACKOFF_MS[tries]), MAX_WAIT_MS), undefined, {
        signal: stop.signal,
      });
    }
  } catch (error) {
    if (!stop.signal.aborted || call.signal?.aborted) throw error;
    const cause = `${call.name} at ${call.url} gave no answer in ${seconds} seconds`;
    throw new OlimError("engine_failed", `${cause}. Narrow the search, or set OLIM_TIMEOUT higher.`);
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener("abort", abort);
  }
}

/** Fetches an answer and passes it to `read`. One that is JSON, but not of the shape that `read` expects, is the server's fault. */
export async function fetchJson<Answer, Result>(call: Call, read: (answer: Answer) => Result): Promise<Result> {
  const answer = await ask<Answer>(call);
  try {
    return read(answer);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const cause = `${call.name} at ${call.url} answers in a way that Olim does not know`;
    throw new OlimError("engine_failed", `${cause}. Check that this is the address of ${call.name}'s back end.`, {
      cause: error,
    });
  }
}
