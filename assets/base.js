// What the other scripts share. Dash loads them in the order of their names.
window.dash_clientside ??= {};
window.epiecon = {
  // An element whose children are nodes or text. Nothing is ever read as HTML.
  element(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },

  setText(element, text) {
    if (element.textContent !== text) element.textContent = text;
  },

  save(blob, name) {
    const href = URL.createObjectURL(blob);
    epiecon.element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  },

  // Without a byte-order mark, Excel misreads anything beyond ASCII.
  saveCsv(text, name) {
    epiecon.save(new Blob(["\ufeff", text], { type: "text/csv" }), name);
  },

  store(id, data) {
    dash_clientside.set_props(id, { data });
  },

  // Listens on the document, so that it outlives the pages that come and go.
  on(type, selector, handler, options) {
    document.addEventListener(
      type,
      (event) => {
        const match = event.target.closest?.(selector);
        if (match) handler(match, event);
      },
      options,
    );
  },

  onAction(name, handler) {
    epiecon.on("click", `[data-action="${name}"]`, handler);
  },

  // Calls back whenever Dash has added something to the page. Plotly's own redraws are ignored.
  onRender(handler) {
    new MutationObserver((changes) => {
      if (
        changes.some(
          ({ target }) => !target.closest(".card-body, .tile, .sentence, .control-notes"),
        )
      )
        handler();
    }).observe(document.documentElement, {
      childList: true,
      subtree: true,
      attributeFilter: ["data-content", "data-request"],
    });
  },
};
