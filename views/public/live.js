// Forms and links marked data-live fetch their page and swap it in, keeping the reader's place.
const REFRESH_MS = 600;
const TYPING_PAUSE_MS = 120;

let latest;
let loading;
let typing;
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

/** With a `region`, only the element of that id changes, so that the user can go on typing outside it. */
function swap(page, message, region) {
  eachNote(keepDraft);
  const focused = document.activeElement?.id;
  const folded = document.querySelector("#spellings")?.open === false;
  const unfolded = [...document.querySelectorAll(".damaged > [open]")].map(({ id }) => id);
  const announcer = document.querySelector("#announcer");
  const part = region && page.getElementById(region) ? `#${region}` : "main";
  document.querySelector(part).replaceWith(page.querySelector(part));
  document.querySelector("#complaint")?.remove();
  eachNote(restoreDraft);
  document.title = page.title;
  shown = location.search;
  if (folded) document.querySelector("#spellings")?.removeAttribute("open");
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  const news = message || document.querySelector("[data-announce]")?.textContent || "";
  if (announcer.textContent !== news) announcer.textContent = news;
  if (part === "main") afterSwap();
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

async function fetchAndSwap(address, { form, body, message, remember, region } = {}) {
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
    if (new URL(response.url).pathname !== location.pathname) return location.assign(response.url);
    if (remember) history[region ? "replaceState" : "pushState"](null, "", response.url);
    else if (body) history.replaceState(null, "", response.url + location.hash);
    swap(page, message, region);
  } catch (error) {
    if (error.name !== "AbortError") complain("Olim does not answer. Is it still running?", form);
  } finally {
    if (latest === own) document.body.classList.remove("busy");
  }
}

export function load(address, options) {
  loading = fetchAndSwap(address, options);
  return loading;
}

/** Resolves when the page has taken in the last change. */
export const settled = () => loading;

function refreshSoon() {
  if (document.querySelector("[data-refresh]")) setTimeout(() => load(location.href), REFRESH_MS);
}

function submit(event) {
  const form = event.target;
  if (!("live" in form.dataset)) return;
  event.preventDefault();
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !confirm(question)) return;
  const fields = new URLSearchParams(new FormData(form, event.submitter));
  const action = event.submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  if (form.getAttribute("method") === "post") load(action, { form, body: fields, message: form.dataset.live });
  else load(`${action}?${fields}`, { form, remember: true, region: form.dataset.region });
}

export function enableLiveUpdates(onSwap) {
  afterSwap = onSwap;
  document.addEventListener("submit", submit);
  document.addEventListener("change", ({ target: { form, type } }) => {
    if (type !== "search" && form?.matches("[data-live]:not([method])")) form.requestSubmit();
  });
  document.addEventListener("input", ({ target: { form, type } }) => {
    if (type !== "search" || !form?.dataset.region) return;
    clearTimeout(typing);
    typing = setTimeout(() => form.requestSubmit(), TYPING_PAUSE_MS);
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
