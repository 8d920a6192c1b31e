import type { Command } from "commander";
import { KEYWORD_PARAMETERS } from "../server/query/word-list-request.js";
import { keywordsOf } from "../server/results/keywords.js";
import { keywordsTable } from "../server/results/word-tables.js";
import { defineWordList } from "./word-list-options.js";

export function define(command: Command): void {
  command.description("list the words that the chosen texts use more than the others do");
  defineWordList(command, KEYWORD_PARAMETERS, (snapshot, filters, options, request) => {
    const list = keywordsOf(snapshot, filters, options);
    return { table: keywordsTable(list, snapshot, request), notices: list.notices };
  });
}
