import express, { type Request, Router } from "express";
import { checkedName } from "../annotations/change.js";
import { withBase } from "../pages/base.js";
import type { Project } from "../results/schemas.js";
import { createProject, type ProjectFile, projectFiles, renameProject, summariseProject } from "../store/projects.js";
import { writersOnly } from "./guard.js";
import { bodyOf } from "./request.js";
import type { ServedProjects } from "./served-projects.js";

const baseOf = (id: string): string => `/projects/${encodeURIComponent(id)}`;

/** Only those who may make changes see other projects: serving one index to readers does not publish the rest. */
export function projectRoutes(projects: ServedProjects): Router {
  const { homeFile, homeId } = projects;
  const described = (project: ProjectFile): Project => ({
    id: project.id,
    name: summariseProject(project).name,
    path: project.id === homeId ? "" : baseOf(project.id),
  });
  const nameIn = (request: Request): string => checkedName(bodyOf(request)("name")[0], "project");
  const create = (request: Request): ProjectFile => createProject(homeFile, nameIn(request));
  const rename = (request: Request): ProjectFile => {
    const project = renameProject(homeFile, bodyOf(request)("project")[0] ?? homeId, nameIn(request));
    const served = projects.ifOpen(project.id);
    if (served) served.name = nameIn(request);
    return project;
  };
  const form = express.urlencoded({ extended: false });

  return Router()
    .use(["/projects", "/api/projects"], writersOnly)
    .get("/projects", async (_request, response) => {
      const listed = projectFiles(homeFile).map((project) => ({
        ...summariseProject(project),
        href: `${baseOf(project.id)}/`,
      }));
      (await import("./show.js")).show(response, "projects", {
        title: "Projects",
        path: "/projects",
        projects: listed,
      });
    })
    .post("/projects/create", form, (request, response) =>
      response.redirect(303, `${baseOf(create(request).id)}/texts`),
    )
    .post("/projects/rename", form, (request, response) => {
      rename(request);
      response.redirect(303, "/projects");
    })
    .get("/api/projects", (_request, response) => response.json({ projects: projectFiles(homeFile).map(described) }))
    .post("/api/projects/create", express.json(), (request, response) => response.json(described(create(request))))
    .post("/api/projects/rename", express.json(), (request, response) => response.json(described(rename(request))))
    .use("/projects/:id", (request, response, next) => {
      const id = String(request.params.id);
      // One slash only, or the browser would take what follows for another site.
      if (id === homeId) return response.redirect(307, request.url.replace(/^[/\\]*/, "/"));
      const [served, base, setLocation] = [projects.open(id), baseOf(id), response.location.bind(response)];
      response.locals.base = base;
      response.location = (path) => setLocation(withBase(base, path));
      served.handle(request, response, next);
    });
}
