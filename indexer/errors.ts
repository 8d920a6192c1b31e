/** Every error code, with its HTTP status. Codes are public: add to them, never rename one. */
export const ERROR_STATUS = {
  bad_option: 400,
  bad_query: 400,
  bad_pack: 400,
  bad_model: 400,
  bad_pairs: 400,
  bad_sheet: 400,
  bad_file: 400,
  unknown_language: 400,
  unsupported: 400,
  forbidden: 403,
  not_found: 404,
  index_busy: 409,
  over_limit: 413,
  bad_index: 500,
  missing_lexicon: 500,
  cannot_write: 500,
  cannot_listen: 500,
  internal: 500,
  timed_out: 503,
  engine_failed: 502,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** A fault that the user can mend. Its message is one line that names the cause and the cure. */
export class OlimError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or SQLite error, such as ENOENT or SQLITE_BUSY. */
export function systemCode(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code ?? "");
}
