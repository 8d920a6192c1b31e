export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A word, a piece of one or a whole line, with its place on the page if the file gives it. */
export interface BoxedText {
  text: string;
  box?: Box;
}

/** What a recognised page says of its image. */
export interface PageImage {
  /** The image file's name or path. */
  name: string;
  /** The same image on the web. */
  address: string;
  /** Which page of the image file, from 0, if it has several. */
  frame: number;
  /** The page's size in the units of its boxes; 0 if it is not stated. */
  width: number;
  height: number;
  /** 0 if the units are pixels. */
  unitsPerInch: number;
}

export interface PageScan extends PageImage {
  /** The path of the file that describes the page. */
  source: string;
  /** The printed lines of the running text, in reading order. */
  body: BoxedText[][];
  /** Those of the notes and the furniture. */
  asides: BoxedText[][];
}

/** Where a word, or the piece of it that is on one line, is printed. */
export interface WordBox extends Box {
  position: number;
  startsLine: boolean;
  /** The file gives no box for the word, only for its line or region. */
  isEstimate: boolean;
}

export function unionOf(boxes: Box[]): Box {
  return boxes.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}
