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

// A form with a document field shows how far its upload has come.
document.addEventListener("submit", (event) => {
  const form = event.target;
  const fields = [...form.querySelectorAll("input[data-megabytes]")];
  if (!fields.some((field) => field.files.length)) return;
  event.preventDefault();

  form.querySelector(".upload")?.remove();
  const status = element("p", { className: "upload", role: "status" });
  form.append(status);
  for (const field of fields) {
    const large = [...field.files].find((file) => file.size > field.dataset.megabytes * 2 ** 20);
    if (large) {
      status.classList.add("errors");
      status.textContent = `${large.name} is larger than the limit of ${field.dataset.megabytes} MB.`;
      return;
    }
  }
  upload(form, new FormData(form, event.submitter), status);
});

function upload(form, data, status) {
  const bar = element("progress", { ariaLabel: "Upload" });
  status.append("Uploading ", bar);
  const buttons = form.querySelectorAll("button");
  buttons.forEach((button) => (button.disabled = true));
  const fail = (reason) => {
    buttons.forEach((button) => (button.disabled = false));
    status.classList.add("errors");
    status.textContent = reason;
  };

  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => Object.assign(bar, { max: total, value: loaded });
  request.onerror = () => fail("The upload was cut off. Try again, with fewer files at a time.");
  request.onload = () => {
    const answer = new DOMParser().parseFromString(request.responseText, "text/html");
    if (!answer.querySelector("main")) return fail(answer.body.textContent);
    if (request.responseURL !== location.href) history.pushState(null, "", request.responseURL);
    addEventListener("popstate", () => location.reload(), { once: true });
    document.title = answer.title;
    document.querySelector("main").replaceWith(answer.querySelector("main"));
    scrollTo(0, 0);
    begin();
  };
  request.open("POST", form.getAttribute("action") || location.href);
  request.send(data);
}

// A figure links to the page or the step that traces it, which opens in a panel beside its table.
const trace = { panel: null, opener: null, trail: [], asked: null };

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.figure");
  const wantsPage = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!link || wantsPage || document.querySelector("main [data-trace]")) return;
  event.preventDefault();
  if (trace.panel?.contains(link)) showTrace([...trace.trail, link.href], trace.opener);
  else showTrace([link.href], link);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && trace.panel?.open) closeTrace();
});

async function showTrace(trail, opener) {
  const address = trail.at(-1);
  trace.asked = trail;
  const step = document.getElementById(new URL(address).hash.slice(1));
  const found = step?.cells ? traceOfStep(step) : await traceAt(address);
  if (trace.asked !== trail) return; // Another figure was chosen in the meantime.
  if (!found) return location.assign(address); // The page itself says what went wrong.

  for (const old of found.querySelectorAll("h1, h2")) {
    old.replaceWith(element(old.matches("h1") ? "h2" : "h3", { textContent: old.textContent }));
  }
  const title = Object.assign(found.querySelector("h2"), { id: "trace-title", tabIndex: -1 });
  const controls = element("div", { className: "controls" });
  if (trail.length > 1) {
    const onclick = () => showTrace(trail.slice(0, -1), opener);
    controls.append(element("button", { className: "as-link", textContent: "Back", onclick }));
  }
  controls.append(
    step
      ? element("a", { href: address, textContent: "Go to this step", onclick: closeTrace })
      : element("a", { href: address, textContent: "Open as a page" }),
    element("button", { className: "secondary", textContent: "Close", onclick: closeTrace }),
  );

  const panel = (trace.panel ??= document.body.appendChild(element("dialog", { className: "trace" })));
  panel.setAttribute("aria-labelledby", title.id);
  panel.replaceChildren(controls, found);
  trace.opener?.classList.remove("traced");
  opener.classList.add("traced");
  Object.assign(trace, { opener, trail });
  // Where it has to cover the page, it also keeps the keyboard until it is closed.
  const fitsBeside = matchMedia("(min-width: 64rem)").matches;
  if (!panel.open) keepingInPlace(opener, () => (fitsBeside ? panel.show() : panel.showModal()));
  panel.querySelector(".source")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  panel.scrollTop = 0;
  title.focus({ preventScroll: true });
}

async function traceAt(address) {
  try {
    const html = await (await fetch(address)).text();
    return new DOMParser().parseFromString(html, "text/html").querySelector("[data-trace]");
  } catch {
    return null;
  }
}

// A rate calculation lists its steps on its own page: a label, a value, and a formula or source.
function traceOfStep(row) {
  const parts = [element("h1"), element("p", { className: "headline" }), element("p")];
  parts.forEach((part, n) => part.append(...row.cells[n].cloneNode(true).childNodes));
  const found = element("div");
  found.append(...parts);
  return found;
}

function closeTrace() {
  trace.asked = null;
  keepingInPlace(trace.opener, () => trace.panel.close());
  trace.opener.classList.remove("traced");
  trace.opener.focus({ preventScroll: true });
}

// The page narrows to make room for the panel. The figure stays at the height where it was.
function keepingInPlace(figure, change) {
  const before = figure.getBoundingClientRect().top;
  change();
  scrollBy(0, figure.getBoundingClientRect().top - before);
  figure.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function element(name, properties) {
  return Object.assign(document.createElement(name), properties);
}

function begin() {
  setTimeout(poll, 500);
  document.querySelector(".notice.error")?.focus();
}
begin();
