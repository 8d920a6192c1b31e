import { blackLab } from "./blacklab/blacklab.js";
import { surveyBlackLab } from "./blacklab/survey.js";
import type { Concordancer, Site, Survey } from "./concordancer.js";
import { korp } from "./korp/korp.js";
import { surveyKorp } from "./korp/survey.js";

export type ConcordancerKind = "korp" | "blacklab";

interface Kind {
  /** Reads what a corpus holds: of its documents, only the `fields`, if any are given. */
  survey(place: Pick<Site, "url" | "corpus">, fields?: string[]): Promise<Survey<Site>>;
  /** Takes the site that its own `survey` gave. */
  open(site: Site): Concordancer;
}

export const KINDS: Record<ConcordancerKind, Kind> = {
  korp: { survey: surveyKorp, open: korp },
  blacklab: { survey: surveyBlackLab, open: blackLab },
};
