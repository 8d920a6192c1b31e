/**
 * The shapes of the API's answers: the source of both their TypeScript types and their OpenAPI description.
 * Import only types from here, except for that description, so that a search does not wait for zod to load.
 */
import { z } from "zod";
import { ERROR_STATUS } from "../../indexer/errors.js";
import { VERDICTS } from "../../indexer/store/corrections.js";

const [string, integer, number, boolean] = [z.string(), z.int(), z.number(), z.boolean()];
const fields = z.record(string, string);
const verdict = z.enum(VERDICTS);

const Hit = z
  .object({
    left: string,
    hit: string,
    right: string,
    modern: string,
    lemma: string,
    document: string,
    title: string,
    author: string,
    date: string,
    page: string,
    at: integer.describe("Words from the start of the document"),
    width: integer.describe("How many words the hit has"),
    doubtful: boolean,
    p: number.describe("How likely it is, where it stands, to be what was asked for"),
    damage: string.describe("The errors of recognition that it was read through; empty if none"),
    inNote: boolean,
    fields,
    link: string,
    star: integer.optional().describe("The id of the user's star on it"),
    note: string.optional(),
    tags: z.array(string).optional().describe("The user's tags on it, if it has any"),
  })
  .describe("A hit in its context. left, hit and right are the original characters, and join up exactly.");

const Spelling = z
  .object({
    word: string,
    form: string,
    count: integer.describe("The hits that have it; for one that is not searched, the hits that it would have"),
    p: number.describe("How likely it is, out of context, to be the word that was asked for"),
    modern: string,
    lemma: string,
    language: string,
    why: string,
    searched: boolean,
    olderName: string.optional().describe("If it is a spelling of an older name for the word: that name"),
    restored: string.optional().describe("If it is damaged by recognition: the spelling that it stands for"),
  })
  .describe("One spelling of one query word");

const Offer = z
  .object({
    word: string,
    form: string.describe("To take it, search again with also=word:form. *word* stands for the word's compounds."),
    count: integer.describe("Its occurrences in the texts searched"),
    why: string,
  })
  .describe("A spelling that was not searched, but may be meant");

const OlderName = z.object({ modern: string, older: string });

const perMillion = number.nullable().describe("Null where there is no text to count in");

const quality = number.nullable().describe("The estimated share of the words that are undamaged; null if unknown");

const Group = z.object({
  quality,
  documents: integer,
  words: integer,
  hits: integer,
  perMillion,
  spellings: z.array(z.object({ spelling: string, hits: integer, perMillion })).describe("The commonest first"),
});

const TimelineCounts = z.object({
  step: integer.describe("Years to a period. A text dated by a range stands at its middle year."),
  periods: z.array(z.object({ from: integer, to: integer, ...Group.shape })),
  undated: Group,
});

const DistributionCounts = z.object({
  by: string,
  groups: z.array(z.object({ value: string.describe("Empty for texts that have none"), ...Group.shape })),
});

const Collocate = z.object({
  lemma: string,
  hits: integer.describe("The hits that have it near them"),
  occurrences: integer.describe("In the texts searched"),
  logDice: number,
});

const Suggestion = z.object({ word: string, spellings: z.array(string).describe("Its commonest other spellings") });

const Form = z.object({
  form: string,
  language: string,
  count: integer,
  readings: z.array(
    z.object({
      modern: string,
      origin: string,
      why: string,
      lemmas: z.array(string),
      p: number,
      restored: string.optional(),
    }),
  ),
});

const occurrence = z.object({ document: string, at: integer, width: integer }).partial().shape;

const Correction = z.object({
  id: integer,
  language: string,
  form: string,
  modern: string,
  lemma: string,
  madeAt: string,
  verdict,
  ...occurrence,
  ...z.object({ left: string, text: string, right: string, lost: boolean }).partial().shape,
});

const Word = z.object({ word: string, count: integer, perMillion: number });

const Keyword = Word.extend({
  texts: integer.describe("How many of the chosen texts have it"),
  otherCount: integer,
  otherPerMillion: number,
  logRatio: number.describe("The effect size: one more is twice as common as in the other texts"),
  score: number.describe("The log-likelihood, G²"),
});

const wordList = {
  total: integer.describe("The entries of the whole list"),
  runningWords: integer.describe("In the chosen texts"),
  notices: z.array(string),
};

const Rate = z.object({
  documents: integer,
  words: integer,
  hits: integer,
  documentsWithHits: integer,
  perMillion,
  low: perMillion.describe("The 95% interval of perMillion, allowing for words that cluster in texts"),
  high: perMillion,
  restsOnOneText: boolean.describe("There is only one text, or all the hits are in one"),
});

const Comparison = z.object({
  by: string.optional().describe("The field, if the groups are not periods"),
  step: integer.optional(),
  groups: z
    .array(z.object({ label: string, from: integer.optional(), to: integer.optional(), value: string.optional() }))
    .describe("Periods with their years, then the undated texts; or a field's values"),
  concepts: z.array(
    z.object({
      name: string,
      query: string,
      reading: string.describe("How the query was read, in plain words"),
      search: string.describe("The whole search, as the parameters of an address"),
      dispersion: number.describe("How many times more its hits vary between texts than chance would make them"),
      total: Rate,
      groups: z.array(Rate).describe("In the order of `groups`"),
    }),
  ),
  notices: z.array(string),
  partial: boolean,
});

const TagCounts = z.object({
  tagged: integer.describe("The hits that have any tag"),
  untagged: integer,
  tags: z.array(
    z.object({
      tag: string,
      hits: integer,
      share: number.describe("Of the tagged hits, from 0 to 1"),
      low: number.describe("The share's 95% interval, which holds if the tagged hits are a random sample"),
      high: number,
    }),
  ),
});

const KeptHit = Hit.pick({ left: true, hit: true, right: true, document: true, at: true, width: true }).extend({
  ...Hit.pick({ title: true, author: true, date: true, page: true, inNote: true, link: true, star: true }).shape,
  note: string,
  tags: z.array(string),
  citation: string,
  lost: boolean.describe("Its text is gone, or no longer has these words"),
});

const Project = z.object({ id: string, name: string, path: string.describe("Put it before any other path") });

const counted = { total: integer, notices: z.array(string), partial: boolean };

export const SCHEMAS = {
  Hit,
  Spelling,
  Offer,
  Search: z.object({
    ...counted,
    hits: z.array(Hit),
    query: string,
    offset: integer,
    revision: integer,
    forms: z.array(Spelling).optional(),
    offers: z.array(Offer).optional().describe("For each query word, the best first"),
  }),
  Timeline: TimelineCounts.extend(counted),
  Distribution: DistributionCounts.extend(counted),
  Collocates: z.object({ ...counted, collocates: z.array(Collocate) }),
  Comparison,
  TagCounts: TagCounts.extend(counted),
  Tags: z.object({ tags: z.array(z.object({ name: string, hits: integer })) }),
  Kept: z.object({ total: integer, hits: z.array(KeptHit) }),
  Sets: z.object({ sets: z.array(z.object({ name: string, documents: integer, words: integer })) }),
  Changed: z.object({ changed: integer.describe("How many texts or hits are different now"), message: string }),
  Project,
  Projects: z.object({ projects: z.array(Project) }),
  WordList: z.object({ ...wordList, words: z.array(Word) }),
  Keywords: z.object({
    ...wordList,
    texts: integer,
    otherTexts: integer,
    otherWords: integer,
    words: z.array(Keyword),
  }),
  Suggestions: z.object({ suggestions: z.array(Suggestion) }),
  Info: z.object({
    documents: integer,
    undated: integer,
    words: integer,
    forms: integer,
    unreadWords: integer,
    unreadForms: integer,
    revision: integer,
    format: integer,
    quality,
    firstYear: integer.nullable(),
    lastYear: integer.nullable(),
    indexedAt: string,
    version: string,
    languages: z.array(z.object({ code: string, name: string })),
    fields: z.array(string),
  }),
  Documents: z.object({
    total: integer,
    documents: z.array(
      z.object({
        document: string,
        title: string,
        author: string,
        date: string,
        language: string,
        yearFrom: integer.nullable(),
        yearTo: integer.nullable(),
        words: integer,
        quality,
        fields,
        sets: z.array(string),
        edited: boolean,
      }),
    ),
    notices: z.array(string),
  }),
  Form,
  Review: z.object({ forms: z.array(Form) }),
  NewCorrection: z.object({
    form: string,
    modern: string,
    verdict,
    lemma: string.optional(),
    language: string.optional(),
    ...occurrence,
  }),
  Corrections: z.object({ corrections: z.array(Correction) }),
  NewOlderName: OlderName,
  OlderNames: z.object({ names: z.array(OlderName.extend({ id: integer })) }),
  Error: z.object({ error: z.object({ code: string.meta({ examples: Object.keys(ERROR_STATUS) }), message: string }) }),
};

export type SchemaName = keyof typeof SCHEMAS;
export type Json<Name extends SchemaName> = z.infer<(typeof SCHEMAS)[Name]>;

export type Line = Json<"Hit">;
export type Spelling = Json<"Spelling">;
export type Offer = Json<"Offer">;
export type WordList = Json<"WordList">;
export type Keywords = Json<"Keywords">;
export type DoubtfulForm = Json<"Form">;
export type Group = z.infer<typeof Group>;
export type Timeline = z.infer<typeof TimelineCounts>;
export type Distribution = z.infer<typeof DistributionCounts>;
export type Rate = z.infer<typeof Rate>;
export type Comparison = Json<"Comparison">;
export type TagCounts = z.infer<typeof TagCounts>;
export type KeptHit = z.infer<typeof KeptHit>;
export type Changed = Json<"Changed">;
export type Project = Json<"Project">;
export type Collocate = z.infer<typeof Collocate>;
export type Suggestion = z.infer<typeof Suggestion>;
export type PublicCorrection = z.infer<typeof Correction>;
