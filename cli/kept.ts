import type { Command } from "commander";
import { defineEndpoint } from "./from-api.js";

export function define(command: Command): void {
  defineEndpoint(command, "kept");
}
