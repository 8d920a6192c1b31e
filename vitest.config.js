import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // Generous, because the first use of a pack compiles its lexicon. No test measures time.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
