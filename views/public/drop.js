// Uploads the files and folders that are dropped on the page.

async function* filesIn(entry) {
  if (entry.isFile) {
    yield [await new Promise((resolve, reject) => entry.file(resolve, reject)), entry.fullPath];
    return;
  }
  // A folder gives its entries a batch at a time.
  const reader = entry.createReader();
  const nextBatch = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const child of batch) yield* filesIn(child);
  }
}

async function upload(form, items, status) {
  const dropped = [...items]
    .filter(({ kind }) => kind === "file")
    .map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  const body = new FormData(form);
  for (const entry of dropped) {
    if (entry instanceof File) body.append("files", entry);
    else for await (const [file, path] of filesIn(entry)) body.append("files", file, path);
  }
  const response = await fetch(form.action, { method: "POST", body });
  if (response.ok) location.assign(response.url);
  else
    status.textContent = new DOMParser()
      .parseFromString(await response.text(), "text/html")
      .querySelector(".problem").textContent;
}

/** A file that is dropped on a field for files belongs to that field, and dragged text is the browser's affair. */
const isForUs = ({ dataTransfer, target }) =>
  dataTransfer.types.includes("Files") && !target.closest?.("input[type=file]");

export function enableDropping() {
  const form = document.querySelector(".drop-zone") ?? document.querySelector(".drop-anywhere");
  if (!form) return;
  const status = form.querySelector(".upload-status");
  form.addEventListener("submit", () => {
    status.textContent = "Copying the files…";
  });
  document.addEventListener("dragover", (event) => {
    if (!isForUs(event)) return;
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    form.classList.remove("over");
    if (!isForUs(event)) return;
    event.preventDefault();
    status.textContent = "Copying the files…";
    upload(form, event.dataTransfer.items, status).catch((error) => {
      status.textContent = `The files could not be copied (${error.message}). Try choosing them on the Texts page.`;
    });
  });
}
