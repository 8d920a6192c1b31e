import { defineConfig } from "vitest/config";

// Runs that take minutes, and so are no part of `npm test`.
export default defineConfig({
  test: { include: ["test/bench/*.run.ts"], testTimeout: 3_600_000, hookTimeout: 3_600_000 },
});
