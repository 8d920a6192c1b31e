import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import express, { Router } from "express";
import { PACKAGE_ROOT } from "../../indexer/paths.js";

export function assetRoutes(): Router {
  const fonts = dirname(createRequire(import.meta.url).resolve("@expo-google-fonts/gentium-book-plus/package.json"));
  return Router()
    .use("/static/font", express.static(fonts, { maxAge: "30d" }))
    .use("/static", express.static(join(PACKAGE_ROOT, "views", "public")));
}
