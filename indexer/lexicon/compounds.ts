export interface Compounding {
  shortestPart: number;
  mostParts: number;
}
