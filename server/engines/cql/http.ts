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
  said: string;
  /** It is for want of a credential. */
  denied?: boolean;
  /** Asking again would only make the server do the same work in vain. */
  lasting?: boolean;
}

/** The server has understood the request, and says no. */
export class Refusal extends OlimError {}

const DEFAULT_TIMEOUT = 120;
const WAITS_MS = [250, 1000];
const LONGEST_WAIT_MS = 10_000;
const PASSING_STATUSES = [429, 502, 503, 504];
/** Longer parameters go in a form, as servers limit an address. */
const LONGEST_QUERY_STRING = 1500;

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

type Attempt = { answer: object } | { error: OlimError; againAfter?: number };

function judged({ name, url, faultIn }: Call, response: Response, body: string): Attempt {
  const { status } = response;
  const answer = parsed(body);
  const isJson = typeof answer === "object" && answer !== null;
  const fault = isJson ? faultIn(answer) : undefined;
  if (response.ok && isJson && !fault) return { answer };

  const said = fault
    ? `says: ${fault.said.replace(/\s+/g, " ").replace(/\.$/, "").slice(0, 300)}`
    : `answers with status ${status}`;
  const refused = (cause: string, cure: string): Refusal =>
    new Refusal("engine_failed", `${name} at ${url} ${cause}. ${cure}.`);
  if (fault?.denied || status === 401 || status === 403)
    return { error: refused(said, "Set OLIM_AUTHORIZATION to a credential that it accepts") };
  // A redirect is not followed, so that a credential goes only where the user sent it.
  if (status >= 300 && status < 400)
    return { error: refused(`has moved to ${response.headers.get("location")}`, "Connect to that address") };
  if (PASSING_STATUSES.includes(status) && !fault?.lasting) {
    return {
      error: refused(said, "Try again later"),
      againAfter: 1000 * Number(response.headers.get("retry-after")) || 0,
    };
  }
  if (fault) return { error: refused(said, "Check the corpus's name, or narrow the search") };
  return {
    error: refused(
      response.ok ? "sends no complete JSON" : said,
      `Check that this is the address of ${name}'s back end`,
    ),
  };
}

async function attempt(call: Call, signal: AbortSignal): Promise<Attempt> {
  const parameters = new URLSearchParams(call.parameters);
  const options = { headers: headers(), redirect: "manual" as const, signal };
  try {
    const response = await (parameters.toString().length > LONGEST_QUERY_STRING
      ? fetch(call.url, { ...options, method: "POST", body: parameters })
      : fetch(`${call.url}?${parameters}`, options));
    return judged(call, response, await response.text());
  } catch (error) {
    signal.throwIfAborted();
    const cause = (error as Error).cause ?? error;
    const message = `${call.name} at ${call.url} cannot be reached (${systemCode(cause) || messageOf(cause)})`;
    return { error: new OlimError("engine_failed", `${message}. Check the address and the network.`), againAfter: 0 };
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
      if (outcome.againAfter === undefined || tries === WAITS_MS.length) throw outcome.error;
      await sleep(Math.min(Math.max(outcome.againAfter, WAITS_MS[tries]), LONGEST_WAIT_MS), undefined, {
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

/** Reads an answer. One that is JSON, but not of the shape that `read` expects, is the server's fault. */
export async function reading<Answer, Result>(call: Call, read: (answer: Answer) => Result): Promise<Result> {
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
