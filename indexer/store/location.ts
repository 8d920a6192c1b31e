import { execFileSync } from "node:child_process";
import { existsSync, realpathSync, statfsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The folders that sync services make, by their usual names. */
const SYNCED_FOLDER =
  /^((Dropbox|OneDrive|Nextcloud|ownCloud|Seafile|Box Sync|Google ?Drive|My Drive|iCloud ?Drive)( ?[-(].*)?|Mobile Documents|CloudStorage)$/i;
/** Files that sync services leave at the top of a folder, whatever it is called. */
const SYNC_MARKERS = [".dropbox.cache", ".stfolder", ".tmp.driveupload", ".nextcloudsync.log", ".owncloudsync.log"];
/** From Linux's statfs(2): NFS, SMB, CIFS, SMB2, AFS, Ceph and 9P. */
const LINUX_NETWORK_TYPES = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x5346414f, 0x00c36400, 0x01021997];

export function isUncPath(path: string): boolean {
  return /^\\\\(\?\\UNC\\|[^?.])/i.test(path);
}

/** `mounts` is the output of macOS's `mount`. */
export function isOnNetworkMount(folder: string, mounts: string): boolean {
  return [...mounts.matchAll(/ on (\/.+) \((?:smbfs|afpfs|nfs|webdav)\b/g)].some(([, point]) =>
    `${folder}/`.startsWith(`${point}/`),
  );
}

function isOnNetwork(folder: string): boolean {
  // The real path of a mapped drive is its UNC path.
  if (process.platform === "win32") return isUncPath(folder);
  if (process.platform !== "darwin") return LINUX_NETWORK_TYPES.includes(statfsSync(folder).type >>> 0);
  return isOnNetworkMount(folder, execFileSync("/sbin/mount", { encoding: "utf8", timeout: 2000 }));
}

function isSynced(folder: string): boolean {
  if (folder.split(/[\\/]/).some((step) => SYNCED_FOLDER.test(step))) return true;
  if (SYNC_MARKERS.some((marker) => existsSync(join(folder, marker)))) return true;
  return dirname(folder) !== folder && isSynced(dirname(folder));
}

/** SQLite's locks do not reach other computers, so an index that they can see needs a warning. */
export function locationWarning(file: string): string | undefined {
  const cure = 'It is safer to keep the index on this computer\'s own disk, and to put "olim backup" files there.';
  try {
    const folder = realpathSync.native(dirname(resolve(file)));
    if (isOnNetwork(folder)) {
      return `${file} is in a network folder. Using it from two computers at once, or losing the connection, can damage it. ${cure}`;
    }
    if (!isSynced(folder)) return undefined;
    return `${file} is in a synced folder. Stop Olim and let the sync finish before you open it on another computer, or one side's changes are lost. ${cure}`;
  } catch {
    return undefined;
  }
}
