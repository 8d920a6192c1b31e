import type { Command } from "commander";
import { defineChanges, defineEndpoint } from "./from-api.js";

export function define(command: Command): void {
  command.description("find texts, and edit what is known of them");
  defineEndpoint(command.command("list"), "documents");
  defineChanges(command);
}
