// Tags lines from the keyboard. It presses the page's own buttons, so nothing here is needed to tag.
import { load, settled } from "./live.js";

/** Keys are taken one at a time, each after the last has been saved, so that fast typing tags the right lines. */
let queue = Promise.resolve();
let waiting = 0;
let currentId;

const lines = () => [...document.querySelectorAll(".tagging + .lines > li")];
const current = () => lines().find(({ id }) => id === currentId) ?? lines()[0];
const hitOf = (line) => line?.querySelector(".hit").getAttribute("href");

function mark(line) {
  for (const other of lines()) other.classList.toggle("current", other === line);
  currentId = line?.id;
}

export const markCurrentLine = () => mark(current());

function goTo(line) {
  mark(line);
  line?.focus({ preventScroll: true });
  line?.scrollIntoView({ block: "nearest" });
}

async function move(step) {
  const next = lines()[lines().indexOf(current()) + step];
  const page = document.querySelector(`.pager [rel=${step > 0 ? "next" : "prev"}]`);
  if (next || !page) return goTo(next ?? current());
  await load(page.href, { remember: true });
  goTo(lines().at(step > 0 ? 0 : -1));
}

/** Says whether the change was saved, and left the hit where it was: under a filter, it may leave the list. */
async function press(button) {
  if (!button) return false;
  const [hit, last] = [hitOf(current()), lines().at(-1) === current()];
  goTo(current());
  button.click();
  await settled();
  const isStill = lines().some((line) => hitOf(line) === hit);
  goTo(last && !isStill ? lines().at(-1) : (lines().find((line) => hitOf(line) === hit) ?? current()));
  return isStill && !document.querySelector("#complaint");
}

function actionFor({ key, code, shiftKey }) {
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(code)?.[1];
  if (key === "ArrowDown" || key === "j") return () => move(1);
  if (key === "ArrowUp" || key === "k") return () => move(-1);
  if (key === "s") return () => press(current()?.querySelector(".star > button"));
  if (key === "o") return () => press(current()?.querySelector(".more"));
  if (!digit) return undefined;
  return async () => {
    const button = current()?.querySelectorAll(".tags > button")[digit - 1];
    const isAdded = button?.ariaPressed === "false";
    if ((await press(button)) && isAdded && !shiftKey) await move(1);
  };
}

export function enableTagging() {
  markCurrentLine();
  for (const type of ["focusin", "click"]) {
    document.addEventListener(type, ({ target }) => {
      const line = target.closest(".tagging + .lines > li");
      if (line) mark(line);
    });
  }
  document.addEventListener("keydown", (event) => {
    if (lines().length === 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.matches("input:not([type=checkbox]), textarea, select")) {
      if (event.key === "Escape" && event.target.id !== "q") goTo(current());
      return;
    }
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    waiting++;
    queue = queue.then(action, action).finally(() => waiting--);
  });
  addEventListener("beforeunload", (event) => {
    if (waiting > 0) event.preventDefault();
  });
}
