import type { RunStyle } from "../text-builder.js";

const MAX_INHERITANCE = 20;

/** A word processor's named styles, each of which may inherit from another. */
export class Styles {
  private readonly declared = new Map<string, { own: RunStyle; parent?: string }>();

  declare(name: string | undefined, own: RunStyle, parent?: string): void {
    if (name) this.declared.set(name, { own, parent });
  }

  get(name: string | undefined, depth = 0): RunStyle {
    const style = this.declared.get(name ?? "");
    return style && depth < MAX_INHERITANCE ? { ...this.get(style.parent, depth + 1), ...style.own } : {};
  }
}
