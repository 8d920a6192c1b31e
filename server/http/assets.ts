import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import express, { type RequestHandler, Router } from "express";
import { PACKAGE_ROOT } from "../../indexer/paths.js";

export function assetRoutes(): Router {
  const folderOf = (file: string): RequestHandler =>
    express.static(dirname(createRequire(import.meta.url).resolve(file)), { maxAge: "30d" });
  return Router()
    .use("/static/font", folderOf("@fontsource/gentium-book-plus/400.css"))
    .use("/static/whole-font", folderOf("@expo-google-fonts/gentium-book-plus/package.json"))
    .use("/static", express.static(join(PACKAGE_ROOT, "views", "public")));
}
