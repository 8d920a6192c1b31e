import type { Response } from "express";
import { render } from "../pages/render.js";

export function show(response: Response, template: string, data: object): void {
  response
    .set("Cache-Control", "no-cache")
    .type("html")
    .send(render(template, { ...response.locals, ...data }));
}
