import { moderniseFile } from "../../../indexer/modernise/file.js";
import { smallNormaliser } from "../../support/pack.js";

export const RULES = `
  vv => w
  u -> v
  v -> u
  i -> j
  y -> i
  e -> 0 / _ s? $
  nn -> n
  'd -> ed
  ō -> om
  e -> é
  lb -> ll + b
  join my + self
  join to + morrow
  join a + while; cost 1
  word & = and
  word tis = it is
  word tho = though
  word hath = has
  word ne're = ne'er
  word ile = i'll

  inflection plural: 0 -> s, man = men
  inflection third: 0 -> s
  inflection past: e -> ed, 0 -> ed, go = went
  set Done = good
  rewrite did !Done <verb> -> <verb as past> / !^ _
  rewrite how <quality...> soever -> however <quality>
  gloss whencesoever -> from whatever place
  gloss acquiesce* -> remain* at rest
  gloss wight* -> man*
  gloss pix* = a box <of> silver & gold
`;

export const WORDS = `
  love loved:love loves:love have has:have kingdom king sin sea coast my self myself to morrow tomorrow when John
  the and it is he did go went:go good believe believed:believe strict how however soever a while awhile shall be
  remain remained:remain remains:remain man men:man mans:man common café though of us very wed`;

export const normaliser = smallNormaliser(RULES, WORDS);

/** Modernises a file's content, which arrives `chunk` bytes at a time. */
export async function modernised(content, { chunk = 1 << 16, name = "input", by = normaliser, ...options } = {}) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  }
  let written = "";
  for await (const piece of moderniseFile({ name, chunks }, by, { warn() {}, ...options })) written += piece;
  return written;
}

export async function* inPieces(text, length) {
  for (let at = 0; at < text.length; at += length) yield text.slice(at, at + length);
}
