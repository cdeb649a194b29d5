// The method editor shows results as they are typed. Without this file, each button shows them.

const form = document.querySelector("form[data-results]");
const trouble = document.querySelector("#results-trouble");
let edits = 0;
let timer;

form.addEventListener("input", () => {
  edits += 1;
  clearTimeout(timer);
  timer = setTimeout(refresh, 350);
});

async function refresh() {
  const asked = edits;
  try {
    const body = new URLSearchParams(new FormData(form));
    const response = await fetch(form.dataset.results, { method: "POST", body, redirect: "error" });
    if (!response.ok) throw new Error(response.statusText);
    const html = await response.text();
    // An answer to earlier typing would put old figures back in their fields.
    if (asked === edits) show(new DOMParser().parseFromString(html, "text/html"));
  } catch {
    trouble.hidden = false;
  }
}

// A part in which someone is typing is left alone.
function show(answer) {
  trouble.hidden = true;
  for (const fresh of [...answer.querySelectorAll("[data-live]")]) {
    const shown = document.getElementById(fresh.id);
    if (!shown || shown.contains(document.activeElement)) continue;
    if (shown.innerHTML !== fresh.innerHTML) shown.replaceChildren(...fresh.cloneNode(true).childNodes);
  }
}
