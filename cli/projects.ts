import type { Command } from "commander";
import { openIndex } from "../indexer/store/database.js";
import { checkedName } from "../server/annotations/change.js";
import { createProject, projectFiles, renameProject, summariseProject } from "../server/store/projects.js";
import { dbOption } from "./options.js";
import { printLines } from "./output.js";

interface Options {
  db: string;
  name?: string;
  project?: string;
}

export function define(command: Command): void {
  command.description("list, make and name the projects that can be switched to from an index");
  const subcommand = (name: string, description: string): Command =>
    command
      .command(name)
      .description(description)
      .addOption(dbOption())
      .hook("preAction", (own) => void openIndex(own.opts().db, "inspect").close());
  subcommand("list", "list each one's id, name, number of texts and file").action(({ db }: Options) => {
    const projects = projectFiles(db).map(summariseProject);
    return printLines(
      projects.map(({ id, name, documents, problem, file }) => [id, name, documents ?? problem, file].join("\t")),
    );
  });
  subcommand("create", "make an empty project, and print its file")
    .requiredOption("--name <name>", "its name")
    .action(({ db, name }: Options) => printLines([createProject(db, checkedName(name, "project")).file]));
  subcommand("rename", "name a project")
    .requiredOption("--name <name>", "its name")
    .option("--project <id>", "from `list`; by default the index itself")
    .action(
      ({ db, name, project = projectFiles(db)[0].id }: Options) =>
        void renameProject(db, project, checkedName(name, "project")),
    );
}
