/** Reads image files with sharp (libvips), which is loaded when the first one is needed. */

import type { Sharp } from "sharp";
import { messageOf, OlimError } from "../../../indexer/errors.js";
import { extensionOf, readWhole } from "../../../indexer/read/input.js";
import type { Box, PageImage } from "../../../indexer/text/scan.js";
import type { ImageFile } from "./find-image.js";
import { hasShapeOf, type Size } from "./geometry.js";

export const IMAGE_LIMITS = { pixels: 250_000_000, bytes: 2 ** 30, zippedBytes: 2 ** 28, side: 6000, seconds: 30 };

/** One page of an image file, the right way up. Its size is in pixels. */
export interface Picture extends Size {
  file: ImageFile;
  frame: number;
  /** Its orientation tag is followed. */
  isOriented: boolean;
  dotsPerInch?: number;
}

/** Lower figures are what programs write when they do not know. */
const MIN_DOTS_PER_INCH = 100;

async function loadSharp(): Promise<typeof import("sharp").default> {
  const { default: sharp } = await import("sharp").catch((error) => {
    const cause = "The library that reads images, sharp, is not installed for this computer";
    throw new OlimError("unsupported", `${cause}. Run npm install again.`, { cause: error });
  });
  // A file is decoded by its content, and an SVG that is called .png could refer to other files.
  sharp.block({ operation: ["VipsForeignLoad"] });
  sharp.unblock({ operation: ["Jpeg", "Png", "Webp", "Nsgif", "Tiff"].map((kind) => `VipsForeignLoad${kind}`) });
  // The cache would keep files open, and go on showing one that has been replaced.
  sharp.cache(false);
  return sharp;
}

let loaded: ReturnType<typeof loadSharp> | undefined;

async function decoding<Result>(
  file: ImageFile,
  work: (open: (frame: number) => Sharp) => Promise<Result>,
): Promise<Result> {
  if (extensionOf(file.name) === "jp2")
    throw new OlimError("unsupported", `${file.name} is a JPEG 2000 image, which Olim cannot show. Save it as JPEG.`);
  const limit = file.file ? IMAGE_LIMITS.bytes : IMAGE_LIMITS.zippedBytes;
  if (file.bytes > limit)
    throw new OlimError("over_limit", `${file.name} is over the limit of ${limit / 2 ** 20} MB. Save a smaller copy.`);
  loaded ??= loadSharp();
  const [sharp, input] = await Promise.all([loaded, file.file ? file.path : readWhole(file)]);
  try {
    // Scanners write many harmless oddities, so warnings are let pass.
    return await work((page) => sharp(input, { page, failOn: "error", limitInputPixels: IMAGE_LIMITS.pixels }));
  } catch (error) {
    if (/pixel limit/.test(messageOf(error))) {
      const cause = `${file.name} is over the limit of ${IMAGE_LIMITS.pixels / 1e6} million pixels`;
      throw new OlimError("over_limit", `${cause}. Save a smaller copy.`);
    }
    const cause = `${file.name} is damaged, or is a kind of image that Olim cannot read`;
    throw new OlimError("bad_file", `${cause}. Save it again as JPEG or PNG.`, { cause: error });
  }
}

/** Reads only the header. Undefined if the file has no image of this page. */
export function inspect(file: ImageFile, page: PageImage): Promise<Picture | undefined> {
  return decoding(file, async (open) => {
    const first = await open(0).metadata();
    const frames = first.pages ?? 1;
    if (page.frame >= frames && !(frames === 1 && file.isNamed)) return undefined;
    const frame = frames > 1 ? page.frame : 0;
    const { width, height, autoOrient, density = 0 } = frame > 0 ? await open(frame).metadata() : first;
    // Some recognisers follow a camera's orientation tag and some do not. The page's shape tells which.
    const isOriented = hasShapeOf(autoOrient, page) || !hasShapeOf({ width, height }, page);
    const dotsPerInch = density >= MIN_DOTS_PER_INCH ? density : undefined;
    return { file, frame, isOriented, dotsPerInch, ...(isOriented ? autoOrient : { width, height }) };
  });
}

/** A JPEG of the picture or of a region of it, at most `width` pixels wide. */
export function toJpeg(picture: Picture, region?: Box, width: number = IMAGE_LIMITS.side): Promise<Buffer> {
  return decoding(picture.file, (open) => {
    const image = open(picture.frame).timeout({ seconds: IMAGE_LIMITS.seconds });
    if (picture.isOriented) image.autoOrient();
    if (region) {
      const { left, top, right, bottom } = region;
      image.extract({ left, top, width: right - left, height: bottom - top });
    }
    return image
      .resize({ width, height: IMAGE_LIMITS.side, fit: "inside", withoutEnlargement: true })
      .flatten({ background: "white" })
      .jpeg({ quality: 85 })
      .toBuffer();
  });
}
