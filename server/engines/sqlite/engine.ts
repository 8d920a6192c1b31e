import { checkCancelled } from "../../../indexer/store/database.js";
import { textOf } from "../../../indexer/store/text.js";
import { formCounts } from "../../store/vocabulary.js";
import { ALL_CAPABILITIES } from "../capabilities.js";
import type { Engine, EngineSource } from "../engine.js";
import { Arena } from "./arena.js";
import { execute } from "./execute.js";
import { type BarrierTest, barrierTestFor, type Execution, mergeAdjacent } from "./execution.js";
import { scanForms, sharedForwardIndex } from "./forward-index.js";
import { TagSequences } from "./hit-list.js";
import { ListHits } from "./list-hits.js";
import { MemoryBudget } from "./memory-budget.js";
import { positionsCache } from "./positions-cache.js";
import { WordHits } from "./word-hits.js";
import { postingsOf, termsOfOneWord } from "./word-postings.js";

export function sqliteEngine({ db, catalogue, indexedAt }: EngineSource): Engine {
  const [text, positions, count] = [textOf(db), positionsCache(db), formCounts(db)];
  const forwardIndex = sharedForwardIndex(db, `${db.name} ${indexedAt}`);
  const newBudget = (): MemoryBudget => new MemoryBudget((bytes) => checkCancelled(db, bytes));
  let arena = new Arena(newBudget());
  let barriers: BarrierTest | undefined;
  const barrierTest = (): BarrierTest => {
    barriers ??= barrierTestFor(db, catalogue.documents);
    return barriers;
  };

  return {
    name: "SQLite",
    capabilities: ALL_CAPABILITIES,
    text: async () => text,
    async search(plan, { documents }) {
      const [scope, sequences] = [documents && mergeAdjacent(documents), new TagSequences(arena.budget)];
      const execution: Execution = {
        db,
        arena,
        text,
        catalogue,
        forwardIndex,
        barrierTest,
        sequences,
        positions,
        count,
        scope,
      };
      const terms = termsOfOneWord(plan);
      if (!terms) return new ListHits(execution, execute(execution, plan));
      const { postings, listed } = postingsOf(execution, terms);
      return new WordHits(execution, postings, listed, documents);
    },
    formCounter(documents) {
      const edges = mergeAdjacent(documents).flatMap(({ start, end }) => [start, end]);
      return (form) =>
        positions(form)
          .ranksOf(edges, arena.allocate)
          .reduce((sum, rank, at) => sum + (at % 2 === 0 ? -rank : rank), 0);
    },
    formsIn: (document) => scanForms(db, document),
    release() {
      arena = arena.release(newBudget());
    },
  };
}
