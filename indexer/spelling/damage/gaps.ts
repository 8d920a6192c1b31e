import { HYPHEN_GAP, PUNCTUATED_GAP } from "./shapes.js";

/** What stands between two tokens, as the decoder sees it. */
export interface Gap {
  /** How it reads inside a word that recognition split. Undefined if it cannot stand there. */
  inside?: string;
  /** The probability that it stands between two words of an undamaged text. */
  probability: number;
  /** It has punctuation, so the words on either side say little about each other. */
  isBreak: boolean;
  /** It seldom stands between two words: a sign with no space, or a hyphen. */
  isSuspect: boolean;
  /** It is a sign that no text has between two letters, with no space. */
  isSign: boolean;
  /** An unusual sign that clings to the token before it, or after it, and may be a misread letter. */
  trailing: string;
  leading: string;
}

const UNUSUAL_SIGN = /[^\s.,;:!?'"‘’“”„()[\]\-‐‑–—…¬\u00AD\ud800-\udfff]/;
const CACHE_SIZE = 50_000;
const cache = new Map<string, Gap>();

function classify(text: string): Pick<Gap, "inside" | "probability" | "isSuspect"> {
  const signs = text.replace(/\s+/g, "");
  const isHyphen = /^[-‐‑=⸗¬]$/.test(signs);
  if (text === "" || signs.length > 2 || /\n\s*\n/.test(text)) return { probability: 1, isSuspect: false };
  if (signs === "") return { inside: " ", probability: 1, isSuspect: false };
  if (signs !== text) {
    if (isHyphen) return { inside: HYPHEN_GAP, probability: 2e-3, isSuspect: true };
    const isUsual = /^[.,;:]\s/.test(text);
    return { inside: PUNCTUATED_GAP, probability: isUsual ? 0.1 : 0.02, isSuspect: false };
  }
  if (isHyphen) return { inside: "-", probability: 0.02, isSuspect: true };
  return { inside: signs, probability: /^[.,;:—–]+$/.test(signs) ? 3e-3 : 1e-4, isSuspect: true };
}

export function gapOf(text: string): Gap {
  let gap = cache.get(text);
  if (gap) return gap;
  const clings = (sign: string | undefined): string => (/\s/.test(text) && sign && UNUSUAL_SIGN.test(sign) ? sign : "");
  gap = {
    inside: undefined,
    ...classify(text),
    isSign: /^[^\s\-‐‑=⸗¬.,;:—–'’/_·[\]]$/.test(text),
    isBreak: text.trim() !== "",
    trailing: clings(text[0]),
    leading: clings(text.at(-1)),
  };
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(text, gap);
  return gap;
}
