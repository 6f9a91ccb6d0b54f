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

  on("pointerdown", "[data-control] .dash-slider-root", (live) => live.grab(), { capture: true });
  for (const type of ["pointerup", "pointercancel", "blur"]) {
    window.addEventListener(type, () => epiecon.live?.release());
  }

  on("change", "#title", (live, field) => {
    live.scenario.title = field.value;
    live.update();
  });

  on("change", "#preset", (live, picker) => {
    const { values, tab } = live.setup.presets[picker.value];
    live.controls.set({ ...live.setup.defaults, ...values });
    if (tab) live.openTab(tab);
  });

  on("click", "[data-tab]", (live, tab) => live.openTab(tab.dataset.tab));
  onAction("reset", (live) => live.controls.set(live.setup.defaults));
  onAction("apply", (live, button) => live.controls.set(live.screen.actions[button.dataset.index]));

  for (const action of ["pin", "unpin"]) {
    onAction(action, (live) => {
      live.scenario.baseline = action === "pin" ? { ...live.scenario.values } : null;
      live.update();
    });
  }

  onAction("copy", async (live, button) => {
    await live.settled();
    epiecon.copy(location.href, button);
  });
}
