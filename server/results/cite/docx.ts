/** Writes quotations with real footnotes as a Word document. */
import { pipeline } from "node:stream/promises";
import { OlimError } from "../../../indexer/errors.js";
import type { Download } from "../download.js";
import { escapedXml, packageFrame, relationships, SCHEMAS, XML } from "../ooxml.js";
import type { Line } from "../schemas.js";
import type { Citation } from "./citation.js";

export interface Quotation extends Pick<Line, "left" | "hit" | "right" | "note" | "tags"> {
  citation: Citation;
}

const MAX_QUOTATIONS = 5000;
const W = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`;
const REFERENCE = '<w:rPr><w:rStyle w:val="FootnoteReference"/></w:rPr>';

export function refuseTooManyQuotations(count: number): void {
  if (count <= MAX_QUOTATIONS) return;
  const cure = "Take a sample, or only the starred or tagged hits, or export a table.";
  throw new OlimError("over_limit", `A Word document may have ${MAX_QUOTATIONS} quotations, not ${count}. ${cure}`);
}

/** Word has no way to write what XML cannot hold. */
function run(text: string, format = ""): string {
  const writable = text.replace(/\p{Cc}/gu, " ").replace(/[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
  return (
    text && `<w:r>${format && `<w:rPr>${format}</w:rPr>`}<w:t xml:space="preserve">${escapedXml(writable)}</w:t></w:r>`
  );
}

const paragraph = (style: string, ...runs: string[]): string =>
  `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr>${runs.join("")}</w:p>`;

/** Under Word's own names, so that the pasted text takes on the look of the user's document. */
function styles(): string {
  const style = (id: string, name: string, layout: string, letters = ""): string =>
    `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>${layout}</w:pPr><w:rPr>${letters}</w:rPr></w:style>`;
  const font =
    '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="24"/>';
  return `<w:styles ${W}><w:docDefaults><w:rPrDefault><w:rPr>${font}</w:rPr></w:rPrDefault></w:docDefaults>${[
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:pPr><w:spacing w:after="120"/></w:pPr></w:style>',
    style("Title", "Title", '<w:spacing w:after="240"/>', '<w:sz w:val="36"/>'),
    style("Quote", "Quote", '<w:spacing w:before="240"/><w:ind w:left="567" w:right="567"/>'),
    style("FootnoteText", "footnote text", '<w:spacing w:after="0"/>', '<w:sz w:val="20"/>'),
    '<w:style w:type="character" w:styleId="FootnoteReference"><w:name w:val="footnote reference"/><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>',
  ].join("")}</w:styles>`;
}

function body(title: string, about: string[], quotations: Quotation[]): string {
  const quoted = quotations.flatMap(({ left, hit, right, note, tags }, at) => [
    paragraph(
      "Quote",
      run(left),
      run(hit, "<w:b/>"),
      run(right),
      `<w:r>${REFERENCE}<w:footnoteReference w:id="${at + 1}"/></w:r>`,
    ),
    ...(tags?.length ? [paragraph("Normal", run(`Tags: ${tags.join(", ")}`, "<w:i/>"))] : []),
    ...(note ?? "")
      .split(/[\r\n]+/)
      .filter(Boolean)
      .map((line) => paragraph("Normal", run(line))),
  ]);
  const heading = [
    paragraph("Title", run(title)),
    ...about.map((line) => paragraph("Normal", run(line, '<w:sz w:val="20"/>'))),
  ];
  return `<w:document ${W}><w:body>${[...heading, ...quoted].join("")}</w:body></w:document>`;
}

/** Word keeps the rules above the footnotes as two footnotes of their own. */
function footnotes(quotations: Quotation[]): string {
  const rules = ["separator", "continuationSeparator"].map(
    (type, at) => `<w:footnote w:type="${type}" w:id="${at - 1}"><w:p><w:r><w:${type}/></w:r></w:p></w:footnote>`,
  );
  const notes = quotations.map(({ citation: { before, italic, after } }, at) => {
    const text = paragraph(
      "FootnoteText",
      `<w:r>${REFERENCE}<w:footnoteRef/></w:r>`,
      run(` ${before}`),
      run(italic, "<w:i/>"),
      run(after),
    );
    return `<w:footnote w:id="${at + 1}">${text}</w:footnote>`;
  });
  return `<w:footnotes ${W}>${[...rules, ...notes].join("")}</w:footnotes>`;
}

/** `about` says under the title where the quotations came from. */
export function wordDocument(title: string, about: string[], quotations: Quotation[]): Download {
  const others = {
    styles: styles(),
    footnotes: footnotes(quotations),
    settings: `<w:settings ${W}><w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>`,
  };
  const names = Object.keys(others);
  const parts = {
    ...packageFrame([
      ["word/document.xml", "wordprocessingml.document.main"],
      ...names.map((name): [string, string] => [`word/${name}.xml`, `wordprocessingml.${name}`]),
    ]),
    "word/document.xml": body(title, about, quotations),
    "word/_rels/document.xml.rels": relationships(names.map((name) => ({ type: name, target: `${name}.xml` }))),
    ...Object.fromEntries(Object.entries(others).map(([name, xml]) => [`word/${name}.xml`, xml])),
  };
  return {
    type: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    extension: "docx",
    async write(output) {
      const zip = new (await import("yazl")).default.ZipFile();
      for (const [name, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(XML + xml), name);
      zip.end();
      await pipeline(zip.outputStream, output, { end: false });
    },
  };
}
