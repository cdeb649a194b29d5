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
  const status = Object.assign(document.createElement("p"), { className: "upload", role: "status" });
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
  const bar = Object.assign(document.createElement("progress"), { ariaLabel: "Upload" });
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

function begin() {
  setTimeout(poll, 500);
  document.querySelector(".notice.error")?.focus();
}
begin();
