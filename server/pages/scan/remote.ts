/** Images on other sites. The server never fetches one: the reader's browser does, once the reader has asked. */

import type { ParameterValues } from "../../query/parameters.js";

export interface RemoteImage {
  host: string;
  /** For a link. */
  address: string;
  /** Absent if a browser cannot show it, or a content security policy cannot name it. */
  loadable?: { src: string; policySource: string };
}

/** The parameter by which a reader asks for the images of one host. */
export const ASKED_HOST = "images-from";

/** region/size/rotation/quality, before the format. */
const IIIF_REQUEST =
  /(\/(?:full|square|(?:pct:)?[\d.,]+)\/[^/]+\/!?\d+\/(?:default|native|color|gr[ae]y|bitonal))\.\w+$/;
const NOT_FOR_BROWSERS = /\.(tiff?|jp2|pdf|xml|html?|json)$/i;
/** The URL parser lets quotes, stars and semicolons into a host name. */
const PLAIN_HOST = /^[a-z\d-]+(\.[a-z\d-]+)*$/;
const MAX_ADDRESS_LENGTH = 2000;

export function remoteImage(address: string): RemoteImage | undefined {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address) || address.length > MAX_ADDRESS_LENGTH) return undefined;
  const url = new URL(address);
  // Every IIIF server offers JPEG.
  url.pathname = url.pathname.replace(/\/info\.json$/, "/full/max/0/default.jpg").replace(IIIF_REQUEST, "$1.jpg");
  const isLoadable =
    PLAIN_HOST.test(url.hostname) && !url.username && !url.password && !NOT_FOR_BROWSERS.test(url.pathname);
  const path = url.pathname.replace(/[^\w/.~%:@-]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return {
    host: url.host,
    address: url.href,
    loadable: isLoadable ? { src: url.href, policySource: url.origin + path } : undefined,
  };
}

export function askedHost(values: ParameterValues): string | undefined {
  return values(ASKED_HOST)[0] || undefined;
}

/** What a link adds to its address, so that a host that has been asked for stays so. */
export function stillAsked(values: ParameterValues): string {
  const host = askedHost(values);
  return host ? `&${ASKED_HOST}=${encodeURIComponent(host)}` : "";
}
