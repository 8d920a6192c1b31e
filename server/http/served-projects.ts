import { projectFile, projectFiles } from "../store/projects.js";
import { type IndexOptions, ServedIndex } from "./served-index.js";

/** Each has threads that hold its packs, so only the last few that were used stay open. */
const MAX_OTHERS_OPEN = 2;

/** The index that the server was started on, and the other projects as they are visited. */
export class ServedProjects {
  readonly homeFile: string;
  readonly homeId: string;
  readonly home: ServedIndex;
  /** The last used is last. */
  private readonly others = new Map<string, ServedIndex>();
  private readonly options: IndexOptions;
  private closing: Promise<unknown> = Promise.resolve();

  constructor(homeFile: string, options: IndexOptions) {
    this.home = new ServedIndex(homeFile, options);
    this.homeFile = homeFile;
    this.homeId = projectFiles(homeFile)[0].id;
    this.options = options;
  }

  open(id: string): ServedIndex {
    const served = this.others.get(id) ?? new ServedIndex(projectFile(this.homeFile, id).file, this.options);
    this.others.delete(id);
    for (const [other, index] of this.others) {
      if (this.others.size < MAX_OTHERS_OPEN || !index.isIdle()) continue;
      this.others.delete(other);
      this.closing = Promise.allSettled([this.closing, index.close()]);
    }
    this.others.set(id, served);
    return served;
  }

  ifOpen(id: string): ServedIndex | undefined {
    return id === this.homeId ? this.home : this.others.get(id);
  }

  async close(): Promise<void> {
    await Promise.all([this.closing, ...[this.home, ...this.others.values()].map((index) => index.close())]);
  }
}
