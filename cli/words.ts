import type { Command } from "commander";
import { WORD_LIST_PARAMETERS } from "../server/query/word-list-request.js";
import { wordListOf } from "../server/results/word-list.js";
import { wordListTable } from "../server/results/word-tables.js";
import { defineWordList } from "./word-list-options.js";

export function define(command: Command): void {
  command.description("list the lemmas, modern forms or spellings of the texts, the commonest first");
  defineWordList(command, WORD_LIST_PARAMETERS, (snapshot, filters, options, request) => {
    const list = wordListOf(snapshot, filters, options.by, options);
    return { table: wordListTable(list, snapshot, request), notices: list.notices };
  });
}
