// Copies text, and says so on the button. Browsers offer the clipboard only over HTTPS or on
// localhost; elsewhere the text is shown, to copy by hand.
epiecon.copy = async (text, button) => {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    prompt("Copy this:", text);
    return;
  }
  button.dataset.label ??= button.textContent;
  button.style.minWidth = `${button.offsetWidth}px`;
  button.firstChild.data = "Copied";
  setTimeout(() => (button.firstChild.data = button.dataset.label), 1500);
};
