/**
 * Morfologik's CFSA2 file, an automaton over bytes: "\fsa", a version byte, 16 bits of flags, a counted table of
 * common labels, and the nodes. A node is its arcs in a row. An arc is a byte of three flags and an index into the label
 * table; then the label, if the index is 0; then the target's offset as a varint, unless the target is the next node.
 */
const MAGIC = "5c667361c6";
const FLAGS_AT = 5;
const LABELS_AT = 7;
/** Each node starts with a varint that counts its words. */
const HAS_COUNTS = 0x100;

const TARGET_IS_NEXT = 0x80;
const LAST_ARC = 0x40;
const LABEL_INDEX = 0x1f;

/** The target of an arc that leads nowhere, and the arc after a node's last. */
export const NONE = 0;

export class ByteAutomaton {
  readonly root: number;
  private readonly labels: Uint8Array;
  private readonly bytes: Uint8Array;
  private readonly hasCounts: boolean;

  /** Throws a plain error, which says what is wrong, unless the bytes are a whole automaton. */
  constructor(file: Buffer) {
    if (file.length <= LABELS_AT || file.toString("hex", 0, FLAGS_AT) !== MAGIC) throw new Error("not a CFSA2 file");
    this.hasCounts = (file.readUInt16BE(FLAGS_AT) & HAS_COUNTS) !== 0;
    const nodesAt = LABELS_AT + 1 + file[LABELS_AT];
    this.labels = file.subarray(LABELS_AT + 1, nodesAt);
    this.bytes = file.subarray(nodesAt);
    this.checkArcs();
    this.root = this.target(this.skipCount(0));
  }

  firstArc(node: number): number {
    return node === NONE ? NONE : this.skipCount(node);
  }

  nextArc(arc: number): number {
    return this.bytes[arc] & LAST_ARC ? NONE : this.skipArc(arc);
  }

  label(arc: number): number {
    const index = this.bytes[arc] & LABEL_INDEX;
    return index === 0 ? this.bytes[arc + 1] : this.labels[index];
  }

  target(arc: number): number {
    if ((this.bytes[arc] & TARGET_IS_NEXT) === 0) return this.varint(this.skipLabel(arc));
    let last = arc;
    while ((this.bytes[last] & LAST_ARC) === 0) last = this.skipArc(last);
    return this.skipArc(last);
  }

  private checkArcs(): void {
    const { bytes } = this;
    let offset = 0;
    do {
      let last = false;
      for (offset = this.skipCount(offset); !last; offset = this.skipArc(offset)) {
        if (offset >= bytes.length) throw new Error("cut short");
        if ((bytes[offset] & TARGET_IS_NEXT) === 0 && this.target(offset) >= bytes.length) throw new Error("cut short");
        last = (bytes[offset] & LAST_ARC) !== 0;
      }
    } while (offset < bytes.length);
    if (offset > bytes.length) throw new Error("cut short");
  }

  private skipCount(node: number): number {
    return this.hasCounts ? this.skipVarint(node) : node;
  }

  private skipLabel(arc: number): number {
    return arc + (this.bytes[arc] & LABEL_INDEX ? 1 : 2);
  }

  private skipArc(arc: number): number {
    return this.bytes[arc] & TARGET_IS_NEXT ? this.skipLabel(arc) : this.skipVarint(this.skipLabel(arc));
  }

  private skipVarint(offset: number): number {
    let last = offset;
    while (this.bytes[last] & 0x80) last++;
    return last + 1;
  }

  private varint(offset: number): number {
    let value = 0;
    for (let at = offset, shift = 0; ; at++, shift += 7) {
      value |= (this.bytes[at] & 0x7f) << shift;
      if ((this.bytes[at] & 0x80) === 0) return value >>> 0;
    }
  }
}
