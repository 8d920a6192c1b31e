import type { Command } from "commander";
import { defineChanges, defineEndpoint } from "./from-api.js";

export function define(command: Command): void {
  command.description("code hits with tags of your own");
  defineEndpoint(command.command("list"), "tags");
  defineEndpoint(command.command("count"), "tags/count");
  defineChanges(command);
}
