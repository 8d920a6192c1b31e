import { EventEmitter } from "node:events";

/** What the user should know about opening an index, which happens too deep down to be given a reporter. */
export const indexNotices: EventEmitter<{ notice: [message: string] }> = new EventEmitter();
