// Offers modern words for the last word in the search box, as an ARIA combobox.
const LAST_WORD = /(?<=^|[\s|])[\p{L}\p{M}'’]{2,}$/u;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

export function enableTypeAhead() {
  const box = document.querySelector("#q");
  if (!box) return;
  const list = element("ul", {
    id: "suggestions",
    className: "suggestions",
    role: "listbox",
    ariaLabel: "Words in the texts",
    hidden: true,
  });
  box.after(list);
  Object.assign(box, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" }).setAttribute(
    "aria-controls",
    list.id,
  );
  let active = -1;
  let asking;

  function highlight(index) {
    active = index;
    for (const [at, option] of [...list.children].entries()) option.ariaSelected = String(at === active);
    if (active < 0) box.removeAttribute("aria-activedescendant");
    else box.setAttribute("aria-activedescendant", list.children[active].id);
  }

  function offer(suggestions) {
    const options = suggestions.map(({ word, spellings }, at) =>
      element(
        "li",
        { id: `suggestion-${at}`, role: "option" },
        word,
        " ",
        element("span", { className: "quiet" }, spellings.join(", ")),
      ),
    );
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    box.ariaExpanded = String(!list.hidden);
    highlight(-1);
  }

  function close() {
    asking?.abort();
    offer([]);
  }

  function choose(option) {
    box.value = box.value.replace(LAST_WORD, () => option.firstChild.textContent);
    close();
    box.form.requestSubmit();
  }

  box.addEventListener("input", async () => {
    const typed = LAST_WORD.exec(box.value)?.[0];
    if (!typed) return close();
    asking?.abort();
    asking = new AbortController();
    try {
      const response = await fetch(`${box.form.getAttribute("action")}api/suggest?q=${encodeURIComponent(typed)}`, {
        signal: asking.signal,
      });
      offer((await response.json()).suggestions ?? []);
    } catch {
      // Overtaken by the next letter, or the server is away; searching does not depend on it.
    }
  });

  box.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const places = list.children.length + 1;
    if (event.key === "Escape") return close();
    if (step && !list.hidden) highlight(((active + 1 + step + places) % places) - 1);
    else if (event.key === "Enter" && active >= 0) choose(list.children[active]);
    else return;
    event.preventDefault();
  });

  box.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    const option = event.target.closest("li");
    if (option) choose(option);
  });
}
