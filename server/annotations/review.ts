import { publicReading } from "../../indexer/text/reading.js";
import type { DoubtfulForm } from "../results/schemas.js";
import type { Snapshot } from "../search/corpus.js";
import { doubtfulForms } from "../store/vocabulary.js";

export function reviewList({ db, mapping }: Snapshot, offset: number, limit: number): DoubtfulForm[] {
  return doubtfulForms(db, offset, limit).map(({ id, plain, code, total }) => ({
    form: plain,
    language: code,
    count: total,
    readings: mapping.entry(id).readings.map((reading) => publicReading(reading)),
  }));
}
