import fc from "fast-check";

// The same cases on every run; `OLIM_SEED=7 npm test` tries others.
fc.configureGlobal({ seed: Number(process.env.OLIM_SEED ?? 1642) });
