import { compoundsName } from "../query/compounds.js";
import type { Expansion } from "../query/expand.js";
import type { Match } from "../query/matches.js";
import type { ParameterValues } from "../query/parameters.js";
import { listsSpelling } from "../query/request.js";
import type { RankedOffer } from "../results/offers.js";
import type { Spelling } from "../results/schemas.js";
import { ADDED } from "../results/spellings.js";
import { hiddenFields } from "./page.js";
import { addressWith, readState, type State, stateParameters } from "./state.js";

/** Spellings listed for each query word. A pattern may have thousands; those beyond are searched but not listed. */
const MAX_LISTED = 150;
const MAX_DAMAGED_LISTED = 40;
const MAX_UNSEEN_LISTED = 20;
const SURE = 0.9;

function grouped<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups];
}

const keyOf = ({ word, form }: { word: string; form: string }): string => `${word}:${form}`;

function searchedForms(matches: Match[], word: string): string {
  const own = matches.filter((match) => match.word === word && !match.unticked);
  const forms = [...new Set(own.sort((a, b) => b.form.count - a.form.count).map(({ form }) => form.form))];
  return [...forms.slice(0, MAX_UNSEEN_LISTED), ...(forms.length > MAX_UNSEEN_LISTED ? ["and more"] : [])].join(", ");
}

/** The spellings of each query word, by lemma and then by modern form, and then its older names and its offers. */
export function spellingsPanel(
  state: State,
  { words, matches }: Expansion,
  spellings: Spelling[],
  offers: RankedOffer[],
): object {
  // A spelling that was taken for this search can be kept for good, as a correction.
  const keeps = spellings.filter(
    (spelling) => state.also.includes(keyOf(spelling)) && spelling.why === ADDED && !spelling.word.startsWith("="),
  );
  const taken = keeps.map(keyOf);
  const row = (spelling: Spelling): object => ({
    ...spelling,
    key: keyOf(spelling),
    unsure: spelling.p < SURE,
    keepForm: taken.includes(keyOf(spelling)) && `for-good-${taken.indexOf(keyOf(spelling))}`,
    lines: addressWith(state, { view: "lines", spelling: keyOf(spelling) }),
  });
  const offerRow = (offer: RankedOffer): object => ({
    ...offer,
    key: keyOf(offer),
    isGroup: offer.form.includes("*"),
    readAs: offer.readAs !== offer.form && offer.readAs,
    preview: `${addressWith(state, { offset: state.offset, preview: keyOf(offer) })}#preview`,
  });
  /** Damaged forms are folded under the spelling that they stand for, which may have no hit of its own. */
  const rowsOf = (forms: Spelling[]): object[] =>
    grouped(forms, ({ form, restored }) => restored ?? form).map(([form, family]) => {
      const damaged = family.filter(({ restored }) => restored !== undefined);
      const whole = family.find(({ restored }) => restored === undefined);
      return {
        form,
        whole: whole && row(whole),
        damaged: damaged.length > 0 && {
          rows: damaged.slice(0, MAX_DAMAGED_LISTED).map(row),
          spellings: damaged.length,
          unlisted: Math.max(0, damaged.length - MAX_DAMAGED_LISTED),
          hits: damaged.reduce((sum, { count, searched }) => sum + (searched ? count : 0), 0),
        },
      };
    });
  const panels = words.map((word) => {
    const families = grouped(
      spellings.filter((spelling) => spelling.word === word),
      ({ form, restored }) => restored ?? form,
    );
    // A family is listed whole, under the reading of its undamaged spelling.
    const listed = families.slice(0, MAX_LISTED).flatMap(([, family]) => {
      const { lemma, modern } = family.find(({ restored }) => restored === undefined) ?? family[0];
      return family.map((spelling) => ({ ...spelling, lemma, modern }));
    });
    const lemmas = grouped(
      listed.filter(({ olderName }) => !olderName),
      ({ lemma }) => lemma,
    ).map(([lemma, ofLemma]) => ({
      lemma,
      moderns: grouped(ofLemma, ({ modern }) => modern).map(([modern, forms]) => ({ modern, forms: rowsOf(forms) })),
    }));
    return {
      word,
      lemmas,
      // A word after NOT decides the result and is in no hit, so its spellings have no counts.
      unseen: listed.length === 0 && words.length > 1 && searchedForms(matches, word),
      severalLemmas: lemmas.length > 1,
      unlisted: Math.max(0, families.length - MAX_LISTED),
      olderNames: grouped(
        listed.filter(({ olderName }) => olderName),
        ({ olderName }) => olderName ?? "",
      ).map(([name, forms]) => ({ name, forms: rowsOf(forms) })),
      compounds:
        state.also.includes(keyOf({ word, form: compoundsName(word) })) && keyOf({ word, form: compoundsName(word) }),
      offers: offers.filter((offer) => offer.word === word).map(offerRow),
    };
  });
  const shown = panels.filter(
    (panel) => panel.lemmas.length + panel.olderNames.length + panel.offers.length > 0 || panel.unseen,
  );
  return {
    words: shown,
    keeps,
    severalWords: words.length > 1,
    count: spellings.length,
    hidden: hiddenFields(stateParameters(state), ["offset", "open", "preview"]),
  };
}

/** A form sends only its ticked boxes, so it also lists those `shown`; this turns the two into an address. */
export function chosenAddress(values: ParameterValues): string {
  const state = readState(values);
  const [shown, kept] = [values("shown"), new Set(values("keep"))];
  const isShown = (entry: string): boolean =>
    shown.some((key) =>
      listsSpelling([entry], key.slice(0, key.lastIndexOf(":")), key.slice(key.lastIndexOf(":") + 1)),
    );
  const unticked = shown.filter((key) => !kept.has(key));
  return addressWith(state, {
    without: [
      ...state.without.filter((entry) => !isShown(entry)),
      ...unticked.filter((key) => !state.also.includes(key)),
    ],
    also: [...new Set([...state.also.filter((key) => !unticked.includes(key)), ...values("add")])],
  });
}
