/** A text's UTF-16 code units, which are quicker to read from memory than from a string. The buffer is reused. */
export class Units {
  private values = new Uint16Array(0);
  private bytes = Buffer.from(this.values.buffer);

  /** Valid until the next call. A 0 follows the text, as a sentinel. */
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
