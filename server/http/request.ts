import type { Request } from "express";
import type { CorrectionRequest } from "../annotations/corrections.js";
import type { ParameterValues } from "../query/parameters.js";
import { readAnchor } from "../query/request.js";

export function parametersOf(request: Request): URLSearchParams {
  const start = request.originalUrl.indexOf("?");
  return new URLSearchParams(start < 0 ? "" : request.originalUrl.slice(start));
}

export function valuesIn(parameters: URLSearchParams): ParameterValues {
  return (name) => parameters.getAll(name);
}

/** The fields of a form or of a JSON body. */
export function bodyOf(request: Request): ParameterValues {
  const body = new Map<string, unknown>(Object.entries(request.body ?? {}));
  return (name) =>
    [body.get(name) ?? []].flat().map((value) => (typeof value === "object" ? JSON.stringify(value) : String(value)));
}

/** The address as the visitor sees it. A proxy says if that is HTTPS; a visitor who lies spoils only their own links. */
export function addressOf(request: Request): string {
  const forwarded = /^[^,]*\bproto="?(\w+)/i.exec(request.get("forwarded") ?? "")?.[1];
  const isSecure = /^https\b/i.test(forwarded ?? request.get("x-forwarded-proto") ?? "");
  return `${isSecure ? "https" : "http"}://${request.get("host")}`;
}

/** Where a form says to go afterwards, if that is on this server. */
export function returnPath(values: ParameterValues, otherwise: string): string {
  const [back = ""] = values("back");
  return /^\/(?![/\\])[!-~]*$/.test(back) ? back : otherwise;
}

export function readCorrection(values: ParameterValues): CorrectionRequest {
  const [form, modern, verdict, lemma, language] = ["form", "modern", "verdict", "lemma", "language"].map(
    (name) => values(name)[0] ?? "",
  );
  const everywhere = values("scope")[0] === "everywhere";
  return {
    form,
    modern,
    verdict,
    lemma,
    language: language || undefined,
    anchor: everywhere ? undefined : readAnchor(values),
  };
}
