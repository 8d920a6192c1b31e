// Inflects the entries of Vabamorf's stem lexicon, fs_lex. An entry lists its stems and its type in the numbering of
// Ülle Viks. This makes too many forms on purpose; the caller keeps those that the normaliser knows.

const CASES = ["s", "st", "l", "le", "lt", "ks", "sse", "ga", "ta", "na", "ni"];
const PRESENT = ["b", "", "vad", "ks", "n", "d", "me", "te", "ksid", "ksin", "ksime", "ksite"];
const IMPERSONAL = ["ud", "i", "aks", "av", "agu", "ama", "avat"];
const ADJECTIVE = /[ACU]/;

/** A form of `lemma`. `via` is the form of the same stem that shows the lemma best; `share` is how common its slot is. */
function formsOf(lemma, stem, endings, via, share) {
  return endings.map((ending, rank) => ({ form: stem + ending, lemma, via, share: share / (1 + rank / 3) }));
}

const unmarked = (text) => text.toLowerCase().replace(/[<?\]_=#()*]/g, "");

/** Each entry as `{ core, name, verb, forms }`, where `core` says that it is in the basic dictionary. */
export function* entriesOf(text) {
  for (const line of text.split(/\r?\n/)) {
    const match = /^(\w+):\d+\|([^!,]+)!\\(\w+)\\(?:\.(\d+))?(?:\^(\w)\^)?(\.PL)?/.exec(line);
    if (!match) continue;
    const [, origin, stemField, category, type, pluralVowel, pluralOnly] = match;
    const stems = stemField
      .trim()
      .split(/ |_&_/)
      .map((stem) => stem.split("["))
      .map(([stem, ending]) => ({ stem: unmarked(stem), ending: ending && unmarked(ending) }));
    if (!/^\p{L}+$/u.test(stems[0].stem) || type === "0" || stemField.includes("=")) continue;
    let forms = formsOf(stems[0].stem, stems[0].stem, [""], undefined, 1.5);
    if (category.startsWith("V")) forms = conjugate(stems, Number(type));
    else if (type && stems[0].ending === undefined) {
      forms = decline(stems, Number(type), pluralVowel?.toLowerCase(), ADJECTIVE.test(category));
      for (const [, odd] of line.matchAll(/\$(?:SG\.P|PL\.P|ADT)\$: ([\p{L}<?[\]_]+)/gu)) {
        forms.push(...formsOf(stems[0].stem, unmarked(odd.replace("[", "")), [""], undefined, 0.5));
      }
      if (pluralOnly) forms = asPluralOnly(forms, stems);
    }
    yield { core: origin.startsWith("vvs"), name: category.startsWith("H"), verb: category.startsWith("V"), forms };
  }
}

function asPluralOnly(forms, stems) {
  const plural = stems.find(({ ending }) => ending === "d");
  return forms.filter((form) => form.plural && plural).map((form) => ({ ...form, lemma: `${plural.stem}d` }));
}

/** The genitive, partitive and genitive plural, by type. */
function principalParts(stems, type) {
  const plain = stems.filter(({ ending }) => ending === undefined).map(({ stem }) => stem);
  const marked = (pattern) => stems.filter(({ ending }) => pattern.test(ending ?? ""));
  const [nominative, second = nominative, third = second] = plain;
  const genitive = [16, 17].includes(type) ? nominative : type >= 21 ? third : second;
  let partitives = [`${nominative}t`];
  let plurals = [`${nominative}te`];
  if (type <= 3 || type === 16) partitives = [`${genitive}t`];
  if (type <= 5) plurals = [`${genitive}te`];
  if (type === 8) plurals = [`${nominative}de`];
  if (type === 17 || type === 18) partitives = [nominative];
  if (type >= 19) partitives = [type === 26 ? `${nominative}d` : second];
  if (type >= 16) plurals = [`${type === 16 || type === 26 ? nominative : partitives[0]}de`];
  if (type === 25) plurals.push(`${genitive.slice(0, -1)}e`);
  const [partitive] = marked(/^tt?$/);
  if (partitive) [partitives, plurals] = [[partitive.stem + partitive.ending], [`${partitive.stem}te`]];
  const [plural] = marked(/^te$/);
  if (plural) plurals = [`${plural.stem}te`, ...(type === 23 ? plurals : [])];
  return { nominative, genitive, partitives, plurals, shortIllative: type === 17 || type === 18 ? plain.at(-1) : "" };
}

function decline(stems, type, pluralVowel, isAdjective) {
  const { nominative, genitive, partitives, plurals, shortIllative } = principalParts(stems, type);
  const own = (stem, endings, via, share) => formsOf(nominative, stem, endings, via, share);
  const via = `${genitive}ga`;
  const singular = [
    ...own(nominative, [""], undefined, 3),
    ...own(genitive, [""], via, 3),
    ...own(genitive, CASES, via, isAdjective ? 0.5 : 0.8),
    ...partitives.flatMap((partitive) => own(partitive, [""], partitive === `${genitive}t` ? via : undefined, 1.5)),
  ];
  if (shortIllative) singular.push(...own(shortIllative, [""], undefined, 0.2));
  if (type === 11 || type === 12) singular.push(...own(genitive.slice(0, -1), ["se"], via, 0.3));
  if (type === 13 || type === 14) singular.push(...own(partitives[0].slice(0, -1), ["de"], undefined, 0.2));

  const plural = [...own(genitive, ["d"], via, 1.2)];
  for (const stem of plurals) {
    const pluralVia = stem === `${genitive}te` ? via : `${stem}ga`;
    plural.push(...own(stem, [""], pluralVia, 1), ...own(stem, CASES, pluralVia, 0.3));
  }
  if (type <= 10 || type === 26) {
    const stem = type === 26 ? genitive.slice(0, -1) : genitive.replace(/i$/, "e");
    plural.push(...own(`${stem}i`, ["d"], via, 0.8), ...own(`${stem}i`, CASES.slice(0, 6), via, 0.04));
  }
  if (type >= 16) plural.push(...own(type === 16 || type === 26 ? genitive : partitives[0], ["sid"], undefined, 0.2));
  if (pluralVowel) {
    const strong = type >= 17 ? partitives[0] : type >= 13 ? `${nominative.replace(/i$/, "")}e` : genitive;
    plural.push(...own(strong.slice(0, -1) + pluralVowel, [""], strong === genitive ? via : undefined, 0.8));
    plural.push(...own(genitive.slice(0, -1) + pluralVowel, CASES.slice(0, 6), via, 0.04));
  }
  return [...singular, ...plural.map((form) => ({ ...form, plural: true }))];
}

function conjugate(stems, type) {
  const stemBefore = (...endings) => stems.find(({ ending }) => endings.includes(ending))?.stem;
  const written = (...endings) => stems.filter(({ ending }) => endings.includes(ending)).map((s) => s.stem + s.ending);
  const or = (given, made) => (given.length > 0 ? given : made);
  const { stem } = stems[0];
  const lemma = `${stem}ma`;
  const own = (from, endings, via, share) => formsOf(lemma, from, endings, via, share);
  const present = stemBefore("b") ?? stem;
  const short = stemBefore("nud", "gu") ?? stemBefore("ta", "da") ?? stem;
  const participle = `${short}nud`;
  const regularPast = type === 36 && !stem.endsWith("ele") ? [stem.replace(/e$/, "i")] : [`${stem}s`, `${stem}is`];
  const forms = [
    ...own(stem, ["ma", "mata", "mas", "mast", "maks"], undefined, 1),
    ...own(present, PRESENT, `${present}ksin`, 1),
    ...own(short, ["nud", "nuks"], participle, 1.5),
    ...own(short, ["ge", "gu", "ke", "ku", "gem"], participle, 0.15),
  ];
  for (const past of or(written("s", "is", "i"), regularPast)) forms.push(...own(past, [""], undefined, 1.5));
  for (const past of or(written("sin", "in"), [regularPast[0].replace(/i?$/, "in")])) {
    forms.push(...own(past.slice(0, -1), ["d", "n", "me", "te"], undefined, 0.5));
  }
  for (const infinitive of or(written("da", "ta", "a"), [`${stem}da`, `${stem}a`])) {
    const via = infinitive.startsWith(short) ? participle : undefined;
    forms.push(...own(infinitive.slice(0, -1), ["a"], via, 2), ...own(infinitive.slice(0, -1), ["es"], via, 0.4));
  }
  const regular = type === 29 ? [`${short}tud`] : type === 30 || type === 31 ? [`${short}dud`] : [`${present}tud`];
  for (const passive of or(written("tud", "dud"), type === 33 || type === 37 ? [`${stem}dud`] : regular)) {
    const base = passive.slice(0, -2);
    forms.push(...own(base, IMPERSONAL, passive, 1), ...participleForms(lemma, `${base}av`, `${base}ava`, passive));
    for (const now of or(written("takse", "dakse", "akse"), [`${base}akse`]))
      forms.push(...own(now, [""], passive, 0.6));
  }
  const active = /[aeiouõäöü]$/.test(stem) ? `${stem}v` : `${stem}ev`;
  return [...forms, ...participleForms(lemma, active, `${stem}va`), ...derivedNouns(stem)];
}

/** A present participle is an adjective of its own, and a form of its verb too. */
function participleForms(verb, nominative, genitive, via) {
  const forms = decline([{ stem: nominative }, { stem: genitive }], 2, undefined, true);
  return [nominative, verb].flatMap((lemma) =>
    forms.map((form) => ({
      ...form,
      lemma,
      via: form.via ?? (lemma === verb ? via : undefined),
      share: form.share / 25,
    })),
  );
}

function derivedNouns(stem) {
  const action = [{ stem: `${stem}mine` }, { stem: `${stem}mise` }, { stem: `${stem}mis`, ending: "t" }];
  const forms = [...decline(action, 12, "i", false), ...decline([{ stem: `${stem}ja` }], 1, undefined, false)];
  return forms.map((form) => ({ ...form, share: form.share / 25 }));
}
