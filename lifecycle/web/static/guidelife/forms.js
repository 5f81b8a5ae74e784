// Rows that can be added and removed, and folded fields that open when they need attention.
function reveal(field) {
  for (let fold = field.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

function addRow(rows) {
  const blank = rows.querySelector("template");
  blank.insertAdjacentHTML("beforebegin", blank.innerHTML.replaceAll("__n__", rows.dataset.next++));
  blank.previousElementSibling.querySelector("input").focus();
}

function useDesignation(form, designation) {
  form.elements.kind.value = "designation";
  form.elements.designation.value = designation;
  form.elements.designation.focus();
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-row]")) addRow(target.closest(".rows"));
  if (target.matches("[data-print]")) window.print();
  if (target.matches("[data-reveal]")) reveal(document.getElementById(target.hash.slice(1)));
  if (target.matches("[data-use]")) useDesignation(target.form, target.dataset.use);
  if (target.matches("[data-remove-row]")) {
    const form = target.form;
    target.closest(".rows").querySelector("[data-add-row]").focus();
    target.closest(".row").remove();
    form.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit]")) target.form.requestSubmit();
  if (target.name === "kind") document.querySelector(`[data-open-for="${target.value}"]`)?.setAttribute("open", "");
});

// A list of carriages holds only for the values that it was made for.
document.addEventListener("input", ({ target }) => {
  if (target.matches("input, select") && target.name !== "name") document.getElementById("candidates")?.replaceChildren();
});

document.addEventListener("invalid", ({ target }) => reveal(target), true);
document.querySelectorAll("[aria-invalid]").forEach(reveal);

for (const select of document.querySelectorAll("[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}
