// What each click, key and drag on a model page does to its scenario.
{
  const on = (type, selector, handler, options) =>
    epiecon.on(
      type,
      `.model-page :is(${selector})`,
      (target, event) => epiecon.live?.active && handler(epiecon.live, target, event),
      options,
    );
  const onAction = (name, handler) => on("click", `[data-action="${name}"]`, handler);
  const keyOf = (target) => target.closest("[data-control]").dataset.control;

  const early = { capture: true };
  on("pointerdown", "[data-control] .dash-slider-root", (live, slider) => live.grab(keyOf(slider)), early);
  on("keydown", "[data-control] [role=slider]", (live, thumb) => (live.sliding = keyOf(thumb)), early);
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    window.addEventListener(type, () => epiecon.live?.release());
  }

  // Read from the page, because a Dash callback for each move would cost as much as a chart.
  new MutationObserver((changes) => {
    for (const { target: thumb } of changes) {
      if (thumb.closest("[data-control]")) epiecon.live?.slide(keyOf(thumb), Number(thumb.ariaValueNow));
    }
  }).observe(document.documentElement, { subtree: true, attributeFilter: ["aria-valuenow"] });

  // A box is read on Enter or on leaving it, never key by key.
  function commit(live, field) {
    const key = keyOf(field);
    const value = live.controls.get(key).typed();
    if (value !== undefined) live.change({ [key]: value });
  }
  on("change", "[data-control] select", commit);
  on("focusout", "[data-control] input", commit);
  on("keydown", "[data-control] input", (live, field, { key }) => {
    const control = live.controls.get(keyOf(field));
    if (key === "Enter") commit(live, field);
    if (key === "Escape") control.show(control.value);
  });

  on("change", "#title", (live, field) => {
    live.scenario.title = field.value;
    live.update();
  });

  on("change", "#preset", (live, picker) => {
    const { values, tab } = live.setup.presets[picker.value];
    live.change({ ...live.setup.defaults, ...values });
    if (tab) live.openTab(tab);
  });

  on("click", "[data-tab]", (live, tab) => live.openTab(tab.dataset.tab));
  onAction("reset", (live) => live.change(live.setup.defaults));
  onAction("apply", (live, button) => live.change(live.screen.actions[button.dataset.index]));

  for (const action of ["pin", "unpin"]) {
    onAction(action, (live) => {
      live.scenario.baseline = action === "pin" ? { ...live.scenario.values } : null;
      live.update();
    });
  }

  // The address is rewritten a moment after a change, so a click that follows typing must wait.
  onAction("copy", (live, button) => {
    if (live.sent) live.whenSettled = () => epiecon.copy(location.href, button);
    else epiecon.copy(location.href, button);
  });

  epiecon.onRender(() => {
    for (const thumb of document.querySelectorAll("[data-control] [role=slider]:not([aria-valuetext])")) {
      if (epiecon.live?.root.contains(thumb)) epiecon.live.controls.get(keyOf(thumb)).describe();
    }
  });
}
