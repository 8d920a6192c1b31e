// Prints the whole of a list, and not only the part that is on the page.

export function enableWholePrinting() {
  addEventListener("beforeprint", () => {
    const link = document.querySelector("#printable");
    if (!link) return;
    // The browser lays the page out as soon as this returns, so there is no waiting for a promise.
    const request = new XMLHttpRequest();
    request.open("GET", link.href, false);
    request.send();
    if (request.status !== 200) return;
    const [shown, focused, top] = [document.querySelector("main"), document.activeElement, scrollY];
    const whole = new DOMParser().parseFromString(request.responseText, "text/html").querySelector("main");
    shown.replaceWith(whole);
    const restore = () => {
      whole.replaceWith(shown);
      focused?.focus({ preventScroll: true });
      scrollTo(0, top);
    };
    addEventListener("afterprint", restore, { once: true });
  });
}
