import { OlimError } from "./errors.js";

const DAY = 86_400;

/** How many seconds to wait for another server. */
export function timeoutSeconds(fallback: number): number {
  const given = process.env.OLIM_TIMEOUT;
  if (!given) return fallback;
  if (Number(given) > 0 && Number(given) <= DAY) return Number(given);
  throw new OlimError("bad_option", `OLIM_TIMEOUT must be a number of seconds up to ${DAY}, not "${given}".`);
}
