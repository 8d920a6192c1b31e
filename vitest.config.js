import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // By default one core is left free, which on two would halve the speed.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Generous, because the first use of a pack compiles its lexicon. No test measures time.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
