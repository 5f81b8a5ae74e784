// One box ticks every alert on the page.
document.querySelector("[data-tick-all]")?.addEventListener("change", ({ target }) => {
  for (const box of target.form.querySelectorAll("[name=alert]")) box.checked = target.checked;
});
