/**
 * Every page writes its addresses as if its index were the server's only one. For another project, its base is put
 * before them here, in one place, so that no link can lead into the wrong project.
 */

/** The stylesheets and the projects themselves belong to the whole server. */
const OWN_PATH = String.raw`/(?!/|static/|projects\b)`;
const IS_OWN = new RegExp(`^${OWN_PATH}`);
/** A user's text cannot match, since templates and charts escape its quotation marks. */
const BEFORE_OWN = new RegExp(` (?:href|src|action|formaction)="(?=${OWN_PATH})`, "g");

export const withBase = (base: string, path: string): string => (IS_OWN.test(path) ? base + path : path);

export const linksWithBase = (base: string, html: string): string =>
  base ? html.replace(BEFORE_OWN, (attribute) => attribute + base) : html;
