/** Advice that names an option of the command line, and what to say of it in a browser. */
const ADVICE: [RegExp, string][] = [
  [
    /name the encoding with --encoding/,
    "add the file again, and name its encoding under “Scanned pages, what is left out, and old encodings”",
  ],
  [/index again with --keep-all/, "add the files again, and tick “Keep all”"],
  [/pass it with --meta/, "give it a column called “file”, and add it as the sheet"],
  [/, or start the server with a longer --time-limit/, ""],
];
/** Where uploaded files are kept means nothing to the one who chose them. */
const UPLOAD_FOLDER = /^.*?\.uploads[\\/][^\\/]+[\\/](?:texts|sheet)[\\/]/;

export function inPlainWords(message: string): string {
  return ADVICE.reduce((text, [advice, plain]) => text.replace(advice, plain), message.replace(UPLOAD_FOLDER, ""));
}
