/** What Word's and Excel's files have in common. */

export const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SCHEMAS = "http://schemas.openxmlformats.org";
export const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const escapedXml = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Their ids are rId1, rId2 and so on. */
export function relationships(targets: { type: string; target: string }[]): string {
  const each = targets.map(
    ({ type, target }, at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
}

/** The parts that make a zip an Office package. `types` gives each part's kind, and has the main part first. */
export function packageFrame(types: [part: string, type: string][]): Record<string, string> {
  const overrides = types.map(
    ([part, type]) =>
      `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.${type}+xml"/>`,
  );
  return {
    "_rels/.rels": relationships([{ type: "officeDocument", target: types[0][0] }]),
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`,
  };
}
