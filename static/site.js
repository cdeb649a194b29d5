// Conveniences only: every page works without this file.

// An element marked data-poll shows a job at work. It is refreshed until the job ends.
async function poll() {
  const shown = document.querySelector("[data-poll]");
  if (!shown) return;
  try {
    const html = await (await fetch(location.href)).text();
    const fresh = new DOMParser().parseFromString(html, "text/html").querySelector("[data-poll]");
    if (!fresh) return location.reload();
    if (fresh.innerHTML !== shown.innerHTML) shown.replaceChildren(...fresh.childNodes);
  } catch {
    // The site is out of reach for the moment. The next round tries again.
  }
  setTimeout(poll, 1000);
}
setTimeout(poll, 500);

document.querySelector(".notice.error")?.focus();
