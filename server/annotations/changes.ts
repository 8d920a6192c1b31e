import type { Change } from "./change.js";
import { TEXT_CHANGES } from "./texts.js";
import { TAG_CHANGES } from "./user-tags.js";

/** By path: "tags/add" is POST /tags/add from a form, POST /api/tags/add with JSON, and `olim tags add`. */
export const CHANGES: Record<string, Change> = { ...TAG_CHANGES, ...TEXT_CHANGES };
