import sharp from "sharp";

/** Pages of type in which every character has one cell, so that a test knows where each word is. */
export const PAGE = { width: 800, height: 1000 };
const [MARGIN, CELL, PITCH, HEIGHT] = [100, 20, 50, 30];

/** The box of `length` characters from `column` in line `row`. */
export function cells(row, column, length) {
  const [left, top] = [MARGIN + column * CELL, MARGIN + row * PITCH];
  return { left, top, right: left + length * CELL, bottom: top + HEIGHT };
}

function typeset(text, firstRow = 0) {
  return text.split("\n").map((line, row) => ({
    text: line,
    box: cells(firstRow + row, 0, line.length),
    words: [...line.matchAll(/\S+/g)].map(({ 0: word, index }) => ({
      text: word,
      box: cells(firstRow + row, index, word.length),
    })),
  }));
}

/** `margin` is a note in the top margin, printed in line 15. `scale` is how many units make a pixel. */
export function alto(pages, { description = "", scale = 1, sized = true, linesOnly = false, margin = "" } = {}) {
  const place = ({ left, top, right, bottom }) =>
    `HPOS="${left * scale}" VPOS="${top * scale}" WIDTH="${(right - left) * scale}" HEIGHT="${(bottom - top) * scale}"`;
  const string = ({ text, box }) => `<String CONTENT="${text}" ${place(box)}/>`;
  const line = (own) =>
    `<TextLine ${place(own.box)}>${(linesOnly ? [own] : own.words).map(string).join("<SP/>")}</TextLine>`;
  const block = (text, row) => `<TextBlock>${typeset(text, row).map(line).join("")}</TextBlock>`;
  const size = sized ? `WIDTH="${PAGE.width * scale}" HEIGHT="${PAGE.height * scale}"` : "";
  const page = (text) =>
    `<Page ${size}><TopMargin>${margin && block(margin, 15)}</TopMargin><PrintSpace>${block(text)}</PrintSpace></Page>`;
  return `<alto><Description>${description}</Description><Layout>${[pages].flat().map(page).join("")}</Layout></alto>`;
}

export const naming = (name, address = "") =>
  `<sourceImageInformation><fileName>${name}</fileName><fileIdentifier>${address}</fileIdentifier></sourceImageInformation>`;

export function hocr(text, image = "") {
  const bbox = ({ left, top, right, bottom }) => `title="bbox ${left} ${top} ${right} ${bottom}; x_wconf 9"`;
  const word = (own) => `<span class="ocrx_word" ${bbox(own.box)}>${own.text}</span>`;
  const lines = typeset(text).map(
    (own) => `<span class="ocr_line" ${bbox(own.box)}>${own.words.map(word).join(" ")}</span>`,
  );
  const title = `image "${image}"; bbox 0 0 ${PAGE.width} ${PAGE.height}`;
  return `<html><body><div class="ocr_page" title='${title}'><p class="ocr_par">${lines.join("")}</p></div></body></html>`;
}

/** `corrected` is the text of the lines, where it differs from that of their words. */
export function pageXml(text, image = "", corrected = text) {
  const content = ({ left, top, right, bottom }, own, inner = "") =>
    `<Coords points="${left},${top} ${right},${top} ${right},${bottom} ${left},${bottom}"/>${inner}` +
    `<TextEquiv><Unicode>${own}</Unicode></TextEquiv>`;
  const lines = typeset(text).map(({ box, words }, row) => {
    const inner = words.map((word) => `<Word>${content(word.box, word.text)}</Word>`).join("");
    return `<TextLine>${content(box, corrected.split("\n")[row], inner)}</TextLine>`;
  });
  const page = `imageFilename="${image}" imageWidth="${PAGE.width}" imageHeight="${PAGE.height}"`;
  return `<PcGts><Page ${page}><TextRegion>${lines.join("")}</TextRegion></Page></PcGts>`;
}

/** White pages, one below another, each black in one box. `scale` is the image's size as a share of the page's. */
export function inked(boxes, { scale = 1, footer = 0 } = {}) {
  const pages = [boxes].flat();
  const [width, pageHeight] = [PAGE.width * scale, PAGE.height * scale + footer];
  const pixels = Buffer.alloc(width * pageHeight * pages.length, 255);
  for (const [page, { left, top, right, bottom }] of pages.entries()) {
    for (let y = page * pageHeight + top * scale; y < page * pageHeight + bottom * scale; y++)
      pixels.fill(0, y * width + left * scale, y * width + right * scale);
  }
  return sharp(pixels, { raw: { width, height: pageHeight * pages.length, pageHeight, channels: 1 } });
}

/** The box around an image's dark pixels, as shares of its width and height. */
export async function inkIn(image) {
  const { data, info } = await sharp(image).greyscale().raw().toBuffer({ resolveWithObject: true });
  const ink = { left: 1, top: 1, right: 0, bottom: 0 };
  for (let at = 0; at < data.length; at++) {
    if (data[at] > 100) continue;
    const [x, y] = [at % info.width, Math.floor(at / info.width)];
    ink.left = Math.min(ink.left, x / info.width);
    ink.top = Math.min(ink.top, y / info.height);
    ink.right = Math.max(ink.right, (x + 1) / info.width);
    ink.bottom = Math.max(ink.bottom, (y + 1) / info.height);
  }
  return ink;
}
