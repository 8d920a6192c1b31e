import type { Document } from "../../indexer/store/documents.js";
import { withoutAccents } from "../../indexer/text/fold.js";

/** What sheets and headers call the fields that a citation needs, the most telling name first. */
const NAMES = {
  place: `place, place of publication, publication place, pub place, place of printing, printed at, lieu,
    lieu d'édition, lieu de publication, ort, druckort, erscheinungsort, plaats, lugar, luogo, paikka, painopaikka,
    koht, ilmumiskoht, miejsce, miejsce wydania`,
  printer: `printer, publisher, printed by, imprint, imprimeur, libraire, drucker, verlag, verleger, drukker, uitgever,
    impresor, kirjapaino, kustantaja, kirjastus, drukarnia, wydawca`,
  catalogue:
    "catalogue, catalog, catalogue number, catalog number, catalogue no, estc, stc, ustc, istc, wing, vd16, vd17, vd18, stcn",
  archive:
    "archive, repository, holding institution, library, archives, bibliothèque, archiv, archief, archivo, archivio, arkisto, arhiiv, archiwum",
  shelfmark:
    "shelfmark, call number, class mark, archival reference, cote, signatur, signatuur, sygnatura, signum, leidandmed",
  url: "url, permalink, link, web address, doi, handle",
};

export type FieldRole = keyof typeof NAMES;

const keyOf = (name: string): string =>
  withoutAccents(name.toLowerCase())
    .replace(/^(dc|dcterms|dublin core)\s*[:._]/, "")
    .replace(/[^a-z0-9]/g, "");

const ROLES = new Map(
  Object.entries(NAMES).flatMap(([role, names]) =>
    names.split(",").map((name, rank) => [keyOf(name), { role: role as FieldRole, rank }] as const),
  ),
);

export function roleOf(field: string): FieldRole | undefined {
  return ROLES.get(keyOf(field))?.role;
}

/** A document's field with that role, if it has one. */
export function fieldWithRole({ fields }: Document, role: FieldRole): { name: string; value: string } | undefined {
  const rank = (name: string): number => ROLES.get(keyOf(name))?.rank ?? 0;
  const [name] = Object.keys(fields)
    .filter((own) => roleOf(own) === role)
    .sort((a, b) => rank(a) - rank(b));
  return name === undefined ? undefined : { name, value: fields[name] };
}
