// Copies the secret. Over plain HTTP there is no clipboard API, so this uses the older command.
document.querySelector("[data-copied]").addEventListener("click", ({ target }) => {
  getSelection().selectAllChildren(document.querySelector(".secret"));
  if (document.execCommand("copy")) target.textContent = target.dataset.copied;
});
