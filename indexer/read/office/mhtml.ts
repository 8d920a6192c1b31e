const TEXT_PART = /^content-type:\s*text\/html/im;

/** The HTML in a web archive, with the encoding that the archive states for it. */
export function htmlInMhtml(archive: Buffer): { html: Buffer; encoding?: string } {
  const source = archive.toString("latin1");
  const boundary = /boundary="?([^"\r\n;]+)/i.exec(source)?.[1];
  const parts = (boundary ? source.split(`--${boundary}`) : [source]).map((part) => {
    const blank = /\r?\n\r?\n/.exec(part);
    return { headers: part.slice(0, blank?.index), body: part.slice((blank?.index ?? 0) + (blank?.[0].length ?? 0)) };
  });
  const { headers = "", body = "" } = parts.find((part) => TEXT_PART.test(part.headers)) ?? {};
  const encoding = /charset="?([\w-]+)/i.exec(headers)?.[1];
  if (/encoding:\s*base64/i.test(headers)) return { html: Buffer.from(body, "base64"), encoding };
  const unquoted = /quoted-printable/i.test(headers)
    ? body.replace(/=(?:\r?\n|([\dA-F]{2}))/g, (_, code) =>
        code ? String.fromCharCode(Number.parseInt(code, 16)) : "",
      )
    : body;
  return { html: Buffer.from(unquoted, "latin1"), encoding };
}
