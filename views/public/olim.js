// Everything here is a comfort: each page works without it.
import { enableDropping } from "./drop.js";
import { enableLiveUpdates } from "./live.js";
import { enableWholePrinting } from "./print.js";
import { enableTagging, markCurrentLine } from "./tagging.js";
import { enableTypeAhead } from "./type-ahead.js";

document.documentElement.classList.add("scripted");

function closePopovers(except) {
  for (const open of document.querySelectorAll(":is(.drop, .why)[open]")) {
    if (!open.contains(except)) open.open = false;
  }
}

async function copy(button) {
  const source = document.getElementById(button.dataset.copy);
  // The clipboard is closed to pages that are not on localhost or HTTPS; a selection can still be copied.
  getSelection().selectAllChildren(source);
  try {
    // As HTML too, so that a title keeps its italics in a word processor.
    const types = { "text/plain": source.textContent, "text/html": source.innerHTML.replace(/(?<=<\/?)cite>/g, "i>") };
    const blobs = Object.entries(types).map(([type, text]) => [type, new Blob([text], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected: press Ctrl+C";
  }
}

document.addEventListener("click", ({ target }) => {
  closePopovers(target);
  if (target.dataset?.copy) copy(target);
});

document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  target.closest(":is(.drop, .why)[open]")?.querySelector("summary").focus();
  closePopovers(null);
});

// A folded list of values says what is ticked in it.
document.addEventListener("change", ({ target }) => {
  const facet = target.closest(".facet");
  if (!facet) return;
  const ticked = facet.querySelectorAll(".values :checked");
  const named = ticked.length > 1 ? `${ticked.length} ticked` : ticked[0]?.labels[0].textContent.trim();
  const allBut = facet.querySelector(".all-but :checked") ? "all but " : "";
  facet.querySelector("summary .quiet").textContent = named ? allBut + named : "any";
});

// On a narrow screen the spellings stand above the lines, and would push them out of sight.
if (matchMedia("(max-width: 60rem)").matches) document.querySelector("#spellings")?.removeAttribute("open");

enableLiveUpdates(() => {
  enableTypeAhead();
  markCurrentLine();
});
enableTagging();
enableTypeAhead();
enableDropping();
enableWholePrinting();
