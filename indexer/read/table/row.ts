export interface Row {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: string[];
}
