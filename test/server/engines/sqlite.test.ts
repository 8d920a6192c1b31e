import fc from "fast-check";
import { expect, test } from "vitest";
import { BARRIER, BLOCK } from "../../../indexer/store/codec.js";
import { positionsOf } from "../../../indexer/store/postings.js";
import { textOf } from "../../../indexer/store/text.js";
import { ANY_WORD, or } from "../../../server/query/plan.js";
import { searchFor } from "../../../server/query/request.js";
import { linesOf } from "../../../server/results/lines.js";
import { runSearch } from "../../../server/search/pipeline.js";
import { indexed, tei } from "../../support/corpus.js";

const WORDS = [
  "the",
  "the",
  "the",
  "The",
  "my",
  "selfe",
  "to",
  "morrow",
  "a",
  "é",
  "e",
  "ſee",
  "see",
  "sea-coast",
  "zed",
];

/** Texts long enough to fill several chunks and segments, and others of a word or two. */
const corpora = fc
  .array(fc.tuple(fc.constantFrom(1, 3, 40, 900), fc.nat(), fc.integer({ min: 1600, max: 1603 })), {
    minLength: 2,
    maxLength: 5,
  })
  .map((texts) =>
    texts.map(([length, seed, year], at) => {
      // In every other text the words lie far apart, so that most have no partner within reach.
      const choices = at % 2 === 0 ? WORDS : [...WORDS, ...Array(3 * WORDS.length).fill("friend")];
      const words = fc.sample(fc.constantFrom(...choices), { seed, numRuns: length });
      words[length >> 1] += "<note>my selfe the</note>";
      return [`${"cab"[at % 3]}${at}-${year}.xml`, tei(`<p>${words.join(" ")}</p>`)];
    }),
  );

function plansOver(forms) {
  const term = fc.record({
    form: fc.constantFrom(...forms),
    kind: fc.constantFrom("all", "all", "all", "all", "only", "except", "printed"),
  });
  const terms = fc.array(term, { minLength: 1, maxLength: 4 });
  const phrase = fc.record({
    words: fc.oneof(fc.array(terms, { minLength: 1, maxLength: 1 }), fc.array(terms, { minLength: 2, maxLength: 3 })),
    anyInside: fc.boolean(),
    shortcut: fc.option(terms, { freq: 2 }),
    before: fc.constantFrom(0, 0, 0, 0, 1),
    after: fc.constantFrom(0, 0, 0, 0, 2),
  });
  return fc.tuple(
    fc.oneof(fc.tuple(phrase), fc.tuple(phrase), fc.tuple(phrase, phrase)),
    fc.integer({ min: 1, max: 4 }),
    fc.option(phrase, { freq: 2 }),
    fc.constantFrom("near", "notNear"),
  );
}

function planOf(db, [phrases, distance, alternative, kind]) {
  const widths = [];
  const targetOf = ({ form: { id, width }, kind }) => {
    const positions = [...positionsOf(db, id).between()];
    return {
      form: id,
      width,
      tag: widths.push(width) - 1,
      only: kind === "only" ? positions.at(-1) : undefined,
      except: kind === "except" ? positions.slice(0, 2) : [],
      printed: kind === "printed" ? (word) => word !== "The" : undefined,
    };
  };
  const phraseOf = ({ words, anyInside, shortcut, before, after }) => {
    const steps = words.map((own, at) => ({
      from: at,
      to: at + 1,
      terms: anyInside && at === 1 && words.length === 3 ? undefined : own.map(targetOf),
    }));
    if (shortcut && words.length > 1) steps.push({ from: 0, to: 2, terms: shortcut.map(targetOf) });
    return { kind: "phrase", transitions: steps, end: words.length, before, after };
  };
  const [first, second] = phrases.map(phraseOf);
  const last = or([second ?? first, ...(alternative ? [phraseOf(alternative)] : [])]);
  return { plan: second ? { kind, left: first, right: last, distance } : last, widths };
}

/** The slow and obvious way: try every position. */
function scan(text, spellings, plan, documents) {
  const isWords = (start, end) =>
    Array.from({ length: end - start }, (_, at) => text.formAt(start + at)).every((form) => form !== BARRIER);
  const stands = ({ form, width, only, except, printed }, at) =>
    isWords(at, at + width) &&
    (width === 1 ? text.formAt(at) === form : text.between(at, at + width).toLowerCase() === spellings.get(form)) &&
    (only ?? at) === at &&
    !except.includes(at) &&
    (!printed || printed(text.wordAt(at)));
  const outermost = (hits) =>
    [...new Map(hits.map((hit) => [String(hit), hit])).values()]
      .sort((a, b) => a[0] - b[0] || b[1] - a[1])
      .filter((hit, at, all) => !all.slice(Math.max(0, at - 40), at).some((other) => other[1] >= hit[1]));

  const hitsOf = ({ transitions: steps, end, before, after }) => {
    const endsFrom = (node, at) =>
      node === end
        ? [at]
        : steps
            .filter(({ from }) => from === node)
            .flatMap(({ to, terms }) =>
              (terms?.filter((term) => stands(term, at)) ?? [{ width: 1 }]).flatMap(({ width }) =>
                endsFrom(to, at + width),
              ),
            );
    const starts = documents.flatMap((document) =>
      Array.from({ length: document.end - document.start }, (_, at) => document.start + at),
    );
    return outermost(
      starts
        .flatMap((start) => endsFrom(0, start).map((stop) => [start - before, stop + after]))
        .filter((hit) => isWords(...hit)),
    );
  };
  const toNearest = (own, others, distance) =>
    own.flatMap(([start, end]) => {
      const after = others
        .filter((other) => other[0] >= end)
        .map((other) => ({ gap: other[0] - end, hit: [start, other[1]] }));
      const before = others
        .filter((other) => other[1] <= start)
        .map((other) => ({ gap: start - other[1], hit: [other[0], end] }));
      const near = [...after, ...before].filter(({ gap, hit }) => gap < distance && isWords(...hit));
      return near
        .sort((a, b) => a.gap - b.gap)
        .slice(0, 1)
        .map(({ hit }) => hit);
    });
  const run = (node) => {
    if (node.kind === "phrase") return hitsOf(node);
    if (node.kind === "or") return outermost(node.plans.flatMap(run));
    const [left, right] = [node.left, node.right].map(run);
    if (node.kind === "notNear") return left.filter((hit) => toNearest([hit], right, node.distance).length === 0);
    return outermost([...toNearest(left, right, node.distance), ...toNearest(right, left, node.distance)]);
  };
  return run(plan);
}

function sorted(hits, sort, { catalogue, db }, collator) {
  const text = textOf(db);
  const documentOf = ([start]) => catalogue.documentAt(start);
  const keyOf = ([start, end]) => {
    const [first, step] = { left: [start - 1, -1], right: [end, 1], hit: [start, 1] }[sort];
    const forms = Array.from({ length: sort === "hit" ? Math.min(5, end - start) : 5 }, (_, at) =>
      text.formAt(first + step * at),
    );
    return forms.slice(0, [...forms, BARRIER].indexOf(BARRIER)).map((form) => text.spelling(form).replace("ſ", "s"));
  };
  const inText = hits.toSorted(
    (a, b) => catalogue.inTextOrder.indexOf(documentOf(a)) - catalogue.inTextOrder.indexOf(documentOf(b)),
  );
  if (sort === "text") return inText;
  if (sort === "date") return inText.sort((a, b) => documentOf(a).yearFrom - documentOf(b).yearFrom);
  const keys = new Map(hits.map((hit) => [hit, keyOf(hit)]));
  const compare = (a, b) => [0, 1, 2, 3, 4].map((at) => collator.compare(a[at] ?? "", b[at] ?? "")).find(Boolean) ?? 0;
  return inText.sort((a, b) => compare(keys.get(a), keys.get(b)));
}

test("the engine agrees with a plain scan of the text, in hits, counts, order and pages", async () => {
  const collator = new Intl.Collator("en");
  let hitsSeen = 0;
  for (const files of fc.sample(corpora, 8)) {
    // Two runs, so that text order is not the order of positions.
    const index = await indexed(Object.fromEntries(files.slice(1)), { segmentPositions: BLOCK });
    await index.index(Object.fromEntries(files.slice(0, 1)));
    await index.corpus.read(async (snapshot) => {
      const { db, engine, catalogue } = snapshot;
      const forms = db.prepare("SELECT id, form, width FROM forms").all();
      const spellings = new Map(forms.map(({ id, form }) => [id, form]));
      const order = fc.constantFrom("text", "date", "hit", "left", "right");
      await fc.assert(
        fc.asyncProperty(
          plansOver(forms),
          fc.option(fc.subarray(catalogue.documents), { freq: 2 }),
          order,
          fc.nat(60),
          fc.nat(30),
          async (shape, documents, sort, offset, limit) => {
            const { plan, widths } = planOf(db, shape);
            const expected = sorted(
              scan(textOf(db), spellings, plan, documents ?? catalogue.documents),
              sort,
              snapshot,
              collator,
            );
            const hits = await engine.search(plan, { documents: documents ?? undefined });
            const page = async (set, from = 0, count = set.total + 1) => {
              const all = [];
              for await (const batch of set.page({ sort, seed: 1, collator }, { offset: from, limit: count }))
                all.push(...batch);
              return all;
            };
            const spans = (some) => some.map(({ start, end }) => [start, end]);
            const sum = (rows) => rows.reduce((all, row) => all + row.hits, 0);
            hitsSeen += expected.length;

            const all = await page(hits);
            expect(spans(all)).toEqual(expected);
            expect(spans(await page(hits, offset, limit))).toEqual(expected.slice(offset, offset + limit));
            expect([hits.total, sum(hits.countByTags())]).toEqual([expected.length, expected.length]);
            const unordered = [...hits.windows(1)].flatMap(({ starts, ends }) =>
              [...starts].map((start, at) => [start, ends[at]]),
            );
            expect(unordered.sort((a, b) => a[0] - b[0])).toEqual(expected.toSorted((a, b) => a[0] - b[0]));
            const counts = await hits.countByDocument();
            expect(catalogue.documents.map((own) => sum(counts.filter(({ document }) => document === own)))).toEqual(
              catalogue.documents.map(
                (own) => expected.filter(([start]) => catalogue.documentAt(start) === own).length,
              ),
            );
            for (const { start, end, tags } of all.slice(0, 20))
              expect(tags.reduce((width, tag) => width + (tag === ANY_WORD ? 1 : widths[tag]), 0)).toBe(end - start);

            const [isEven, some, listed] = [
              (tags) => tags[0] % 2 === 0,
              catalogue.documents.slice(1),
              all.slice(offset),
            ];
            const [filter, keeps] = [
              [{ kind: "tags", keep: isEven }, ({ tags }) => isEven(tags)],
              [{ kind: "documents", documents: some }, ({ start }) => start >= some[0].start],
              [{ kind: "spans", spans: listed, keep: false }, (hit) => !listed.includes(hit)],
              [{ kind: "overlap", spans: [{ start: 9, end: 99 }] }, ({ start, end }) => end > 9 && start < 99],
            ][limit % 4];
            const filtered = await hits.filter(filter);
            expect([filtered.total, await page(filtered)]).toEqual([all.filter(keeps).length, all.filter(keeps)]);
          },
        ),
        { numRuns: 60 },
      );
    });
  }
  expect(hitsSeen).toBeGreaterThan(5000);
});

test("hits that are kept past their read throw, and never show another search's positions", async () => {
  const { corpus } = await indexed({ "a.txt": "the king and the queene loue the king" });
  for (const q of ["king", "the king"]) {
    const kept = await corpus.read((snapshot) => runSearch(snapshot, searchFor(q)));
    await expect(linesOf(kept, 0, 5)).rejects.toThrow("has ended");
    await expect(kept.hits.countByDocument()).rejects.toThrow("has ended");
  }
});
