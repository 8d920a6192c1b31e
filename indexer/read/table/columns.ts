import { dateOfDayNumber, parseDate } from "../../text/dates.js";
import type { Metadata } from "../../text/document.js";
import { withoutAccents } from "../../text/fold.js";
import { languageCode } from "../language.js";
import { collapseSpaces } from "../text-builder.js";
import { withoutStruck } from "./row.js";

/** Column names in English, French, Finnish, Estonian, Polish and German, the most telling first. */
const NAMES = {
  file: `file, filename, files, filepath, path, fichier, nom du fichier, nom de fichier, nom fichier, chemin, tiedosto,
    tiedostonimi, tiedoston nimi, fail, failinimi, faili nimi, plik, nazwa pliku, datei, dateiname, pfad`,
  id: `id, identifier, text id, doc id, document id, document, doc, identifiant, tunnus, tunniste, dokumentti, dokument,
    identyfikator, kennung`,
  title: "title, titre, intitulé, otsikko, nimeke, teos, pealkiri, tytuł, titel",
  author: `author, authors, creator, writer, auteur, auteurs, autrice, tekijä, kirjoittaja, autor, autorid, autorzy,
    verfasser, autorin`,
  date: `date, dating, datation, päivämäärä, päiväys, pvm, ajoitus, kuupäev, daatum, dateering, datum, datierung,
    publication date, date of publication, date de publication, date d'édition, data wydania, data`,
  year: `year, année, an, vuosi, aasta, rok, jahr, publication year, year of publication, année de publication,
    julkaisuvuosi, painovuosi, ilmumisaasta, rok wydania, erscheinungsjahr, aika, aeg`,
  from: "date from, year from, from date, from year, start date, start year, not before, date de début, datum von",
  to: "date to, year to, to date, to year, end date, end year, not after, date de fin, datum bis",
  language: "language, lang, langue, kieli, keel, język, sprache",
  text: `text, full text, transcription, transcript, content, contents, body, texte, contenu, teksti, sisältö,
    transkriptio, tekst, sisu, transkriptsioon, treść, transkrypcja, volltext, inhalt, transkription`,
};

export type ColumnRole = keyof typeof NAMES | "otherDate";

/** For each role, the column that plays it. */
export type ColumnRoles = Partial<Record<ColumnRole, number>>;

const MAX_NAME_LENGTH = 80;

/** What Dublin Core, Omeka and Tropy put before a property's name. */
const VOCABULARY = /^(?:https?:\/\/\S*[/#]|(?:dc|dcterms|dct|dublin core|item type metadata|schema|tropy)\s*[:._]\s*)/i;
const DATE_WORD =
  /\b(dated?|datum|datation|pvm|kuupaev|year|annee|jahr|vuosi|aasta|rok|written|issued)\b|\w(datum|jahr|vuosi|aasta|paiva)\b|^data |^(dates|pubdate|published|when|entstehungszeit|kirjoitusaika|kirjutamisaeg|czas powstania)$/;
/** Of a date that is not the text's. */
const OTHER_EVENT =
  /birth|born|death|died|naissance|deces|mort|geburt|tod|sterbe|synty|kuol|sunni|surm|urodz|smier|access|acqui|added|ajout|modif|updat|digit|numeris|scan|upload|export|import|catalog|transcri|enter|entry|check|review|receiv|recep|availab|submit|copyright|photo|record|\b(type|note|notes|source|certainty|uncertain|precision|inferred|approx\w*|of pages)\b|\bby\b/;

/** A longer name that says "date", such as "Date written" or "letterDate". */
function isDateName(name: string): boolean {
  const spaced = name.replace(VOCABULARY, "").replace(/(?<=\p{Ll})(?=\p{Lu})|[_.-]/gu, " ");
  const words = withoutAccents(spaced.toLowerCase());
  return (
    name.length <= MAX_NAME_LENGTH && words.split(" ").length <= 7 && DATE_WORD.test(words) && !OTHER_EVENT.test(words)
  );
}

function keyOf(name: string): string {
  if (name.length > MAX_NAME_LENGTH) return "";
  const bare = name
    .trim()
    .replace(VOCABULARY, "")
    .replace(/\(.*\)|\[.*\]/g, "");
  return withoutAccents(bare.toLowerCase()).replace(/[^a-z0-9]/g, "");
}

const KEYS = Object.entries(NAMES).map(([role, names]) => [role as ColumnRole, names.split(",").map(keyOf)] as const);

export function rolesOf(header: string[]): ColumnRoles {
  const keys = header.map(keyOf);
  const roles: ColumnRoles = {};
  for (const [role, names] of KEYS) {
    const name = names.find((candidate) => keys.includes(candidate));
    if (name) roles[role] = keys.indexOf(name);
  }
  // Dublin Core's `created` is the work's, where a bare "Created" is the record's.
  const isDate = (name: string): boolean => isDateName(name) || (VOCABULARY.test(name) && keyOf(name) === "created");
  const other = header.findIndex((name, column) => isDate(name) && !Object.values(roles).includes(column));
  return other < 0 ? roles : { ...roles, otherDate: other };
}

/** The columns that date a row: its date, or else its year, or else the two ends of a span, or else any other date. */
function dateColumns(values: string[], { date, year, from, to, otherDate }: ColumnRoles): number[] {
  const filled = (columns: (number | undefined)[]) =>
    columns.filter((column): column is number => Boolean(values[column ?? -1]));
  const other = values[otherDate ?? -1] ?? "";
  // "Published" may hold "yes".
  const guessed = parseDate(other) || /\d/.test(other) ? otherDate : undefined;
  return [[date], [year], [from, to], [guessed]].map(filled).find((columns) => columns.length > 0) ?? [];
}

/** A row's metadata. Every column with no role, other than `used`, becomes a field. */
export function metadataOf(names: string[], cells: string[], roles: ColumnRoles, used?: number): Metadata {
  const values = names.map((_, column) =>
    column === used ? "" : collapseSpaces(withoutStruck(cells[column] ?? "")).normalize("NFC"),
  );
  const dating = dateColumns(values, roles);
  const metadata: Metadata = {};
  const fields: [string, string][] = [];
  const dates = dating.map((column) => dateOfDayNumber(values[column]) ?? values[column]);
  if (dating.length > 0) metadata.date = [...new Set(dates)].join("–");
  if (dates[0] !== values[dating[0]])
    metadata.dateSource = `the day number ${values[dating[0]]} in the column "${names[dating[0]]}"`;
  else if (dating.length > 0 && dating[0] === roles.otherDate) metadata.dateSource = `the column "${names[dating[0]]}"`;
  for (const [column, value] of values.entries()) {
    if (!value || (dating.includes(column) && column !== roles.otherDate)) continue;
    if (column === roles.title) metadata.title = value;
    else if (column === roles.author) metadata.author = value;
    else if (column === roles.language) metadata.language = languageCode(value) ?? value;
    else fields.push([names[column], value]);
  }
  return fields.length > 0 ? { ...metadata, fields: Object.fromEntries(fields) } : metadata;
}

/** The metadata in named values, such as a VRT text's attributes. */
export function metadataFrom(values: [name: string, value: string][]): Metadata {
  const names = values.map(([name]) => name);
  const cells = values.map(([, value]) => value);
  return metadataOf(names, cells, rolesOf(names));
}
