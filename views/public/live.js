// Forms and links marked data-live fetch their page and swap it in, keeping the reader's place.
const REFRESH_MS = 600;

let latest;
let afterSwap;
let shown = location.search;

/** Notes that are typed but not saved, by their hit. They outlive a swap, and come back when their line is reopened. */
const drafts = new Map();

function eachNote(act) {
  for (const { elements } of document.querySelectorAll("form.note")) {
    act(elements.note, ["document", "at", "width"].map((name) => elements[name].value).join("\n"));
  }
}

function keepDraft(note, hit) {
  if (note.value === note.defaultValue) drafts.delete(hit);
  else drafts.set(hit, note.value);
}

function restoreDraft(note, hit) {
  if (drafts.get(hit)?.trim() === note.defaultValue.trim()) drafts.delete(hit);
  if (drafts.has(hit)) note.value = drafts.get(hit);
}

function swap(page, message) {
  eachNote(keepDraft);
  const focused = document.activeElement?.id;
  const folded = document.querySelector("#spellings")?.open === false;
  const unfolded = [...document.querySelectorAll(".damaged > [open]")].map(({ id }) => id);
  const announcer = document.querySelector("#announcer");
  document.querySelector("main").replaceWith(page.querySelector("main"));
  eachNote(restoreDraft);
  document.title = page.title;
  shown = location.search;
  if (folded) document.querySelector("#spellings")?.removeAttribute("open");
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  const news = message || document.querySelector("[data-announce]")?.textContent || "";
  if (announcer.textContent !== news) announcer.textContent = news;
  afterSwap();
  refreshSoon();
}

function complain(message, form) {
  document.querySelector("#complaint")?.remove();
  const alert = Object.assign(document.createElement("p"), {
    id: "complaint",
    className: "problem",
    role: "alert",
    textContent: message,
  });
  (form?.closest("li, table, blockquote") ?? form ?? document.querySelector("#content")).after(alert);
}

async function load(address, { form, body, message, remember } = {}) {
  // A change must arrive; only a page that is no longer wanted is dropped.
  latest?.abort();
  const own = new AbortController();
  latest = own;
  document.body.classList.toggle("busy", Boolean(form));
  try {
    const response = await fetch(address, body ? { method: "POST", body } : { signal: own.signal });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    // What was typed stays in the form, to be sent again.
    if (body && !response.ok) return complain(page.querySelector(".problem").textContent, form);
    if (own.signal.aborted) return;
    if (remember) history.pushState(null, "", response.url);
    swap(page, message);
  } catch (error) {
    if (error.name !== "AbortError") complain("Olim does not answer. Is it still running?", form);
  } finally {
    if (latest === own) document.body.classList.remove("busy");
  }
}

function refreshSoon() {
  if (document.querySelector("[data-refresh]")) setTimeout(() => load(location.href), REFRESH_MS);
}

function submit(event) {
  const form = event.target;
  if (!("live" in form.dataset)) return;
  event.preventDefault();
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return;
  const fields = new URLSearchParams(new FormData(form, event.submitter));
  const action = form.getAttribute("action");
  if (form.getAttribute("method") === "post") load(action, { form, body: fields, message: form.dataset.live });
  else load(`${action}?${fields}`, { form, remember: true });
}

export function enableLiveUpdates(onSwap) {
  afterSwap = onSwap;
  document.addEventListener("submit", submit);
  document.addEventListener("change", ({ target: { form } }) => {
    if (form?.matches("[data-live]:not([method])")) form.requestSubmit();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-live]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    load(link.href, { remember: true });
  });
  addEventListener("beforeunload", (event) => {
    eachNote(keepDraft);
    if (drafts.size > 0) event.preventDefault();
  });
  addEventListener("popstate", () => {
    if (location.search !== shown) load(location.href);
  });
  refreshSoon();
}
