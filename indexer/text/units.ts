/** A text's UTF-16 code units, which are quicker to read from memory than from a string. The room is used again. */
export class Units {
  private values = new Uint16Array(0);
  private bytes = Buffer.from(this.values.buffer);

  /** They hold until the next call, and a 0 follows them. */
  of(text: string): Uint16Array {
    if (this.values.length <= text.length) {
      this.values = new Uint16Array(2 * text.length + 1);
      this.bytes = Buffer.from(this.values.buffer);
    }
    this.bytes.write(text, "utf16le");
    this.values[text.length] = 0;
    return this.values;
  }
}
