import { expect, test } from "vitest";
import { openLexiconSpec } from "../../../indexer/lexicon/open-lexicon.js";
import { scratch } from "../../support/files.js";
import { lemmasOf } from "./support.js";

/** A small lexicon in Collatinus's format, written for this test. */
const FILES = {
  "modeles.la": `
    ! A comment
    $first=ă;ăm;āe
    modele:rosa
    R:1:1,0
    des:1-3:1:$first
    modele:plural
    pere:rosa
    R:1:2,0
    abs:1,2
    modele:dea
    pere:rosa
    des+:3:1:ābŭs2
    modele:rex
    R:2:K
    des:1:2:-
    des:2-4:1:ĕm;ĭs
    modele:verb
    R:0:1,0
    R:1:1,āv
    des:1,2:0:ō;ăt
    des:3:1:īstī
    des:4-6:0:āt$first
    modele:qui
    R:1:3,0
    des:1,2:1:quī;cūjŭs
    suf:2:cĕ
    modele:quidam
    pere:qui
    R:1:6,0
    sufd:dăm`,
  "lemmes.la": `
    rŏsa|rosa|||ae, f.|10
    Rōma|rosa|||ae, f.|10
    nūptĭae|plural|||arum, f.|10
    dĕa|dea|||ae, f.|10
    lўra|rosa|||ae, f.|10
    grātĭa|rosa|||ae, f.|10
    causa=cāusa,cāussa,cōsa|rosa|||ae, f.|10
    rex2=rēx|rex|rēg||regis, m.|10
    ămo|verb|||as, are|10
    adfĕro|verb|adtŭl||fers, ferre|10
    audĭo|verb|audĭ||is, ire|10
    qui|qui|||pron.|10
    quīdam|quidam|||pron.|10
    via|rosa|||ae, f.|1000000`,
  "lem_ext.la": "gracia|rosa|||ae, f.|1\ncharta|rosa|||ae, f.|1",
  "irregs.la": "vĭāī*:uia:3",
  "assimilations.la": "ādf:āff\nādt:ātt",
  "contractions.la": "asti:avisti",
  "counts.txt": "via 1",
};

const open = (files = FILES) =>
  openLexiconSpec(
    {
      words: [{ format: "collatinus", path: "lemmes.la", repair: { j: "i" } }],
      frequencies: { format: "list", path: "counts.txt" },
    },
    scratch(files),
  );

test.each([
  ["declines by a model", "rosam:rosa lyrae:lyra chartam:charta rex:rex regis:rex amatam:amo"],
  ["inherits, adds and removes endings", "deam:dea deabus:dea nuptiae:nuptiae nuptia: rosabus:"],
  ["adds suffixes", "cuius:qui cuiusce:qui quice: cuiusdam:quidam"],
  ["takes a stated stem for the model's", "adtulisti:adfero adferavisti:"],
  ["assimilates and contracts", "affero:adfero attulisti:adfero amavisti:amo amasti:amo audisti:audio"],
  ["reads irregular forms", "viai:via"],
  ["leaves mere spellings to the rules", "gracia: caussa: cosam:causa"],
])("the Collatinus reader %s", async (_, pairs) => {
  const opened = await open();
  const words = pairs.split(" ").map((pair) => pair.split(":")[0]);
  expect(words.map((word) => `${word}:${lemmasOf(opened, word)}`).join(" ")).toBe(pairs);
});

test("a capital marks a name", async () => {
  expect((await open()).entries("romam")).toEqual([{ lemma: "roma", name: true, boundaries: 0 }]);
});

test("a common word loses a lemma that is far too rare for it, and a rare word does not", async () => {
  const withCounts = async (counts) =>
    lemmasOf(await open({ ...FILES, "lem_ext.la": "vix|rosa|vi||ae, f.|1", "counts.txt": counts }), "viam");
  expect(await withCounts("viam 1\nvia 1")).toEqual(["via"]);
  expect(await withCounts("viam 1\nvia 1000000")).toEqual(["via", "vix"]);
});

test("a folder that is not Collatinus's is refused by name", async () => {
  const { "modeles.la": _, ...incomplete } = FILES;
  await expect(open(incomplete)).rejects.toThrow(/no file .*modeles\.la/);
  await expect(open({ ...FILES, "lemmes.la": "rosa", "lem_ext.la": "" })).rejects.toThrow(/holds no lemmas/);
});
