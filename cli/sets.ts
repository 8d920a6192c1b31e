import type { Command } from "commander";
import { defineChanges, defineEndpoint } from "./from-api.js";

export function define(command: Command): void {
  command.description("keep named sets of texts, to search with --where set=NAME");
  defineEndpoint(command.command("list"), "sets");
  defineChanges(command);
}
