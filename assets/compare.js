// Holds the Compare page's disease, and keeps the results and the address in step with it.
{
  const REST_MS = 250;
  let comparison;

  class Comparison {
    constructor(root, setup) {
      Object.assign(this, { root, setup, disease: { ...setup.disease }, controls: new Map() });
      for (const each of root.querySelectorAll("[data-control]")) {
        const key = each.dataset.control;
        this.controls.set(key, new epiecon.Control(each, setup.controls[key], this.disease[key]));
      }
      this.job = epiecon.jobs.get("compare");
      this.job.onAnswer = (view) => this.show(view);
      epiecon.cards.loadPlotly();
      this.update(0);
    }

    get active() {
      return this.root.isConnected && location.pathname.replace(/\/$/, "") === this.setup.path;
    }

    get link() {
      return `${location.origin}${this.setup.path}?${new URLSearchParams({ v: 1, ...this.disease })}`;
    }

    change(values) {
      this.sliding = null;
      for (const [key, value] of Object.entries(values)) this.controls.get(key).set(value);
      Object.assign(this.disease, values);
      this.update(0);
    }

    slide(key, position) {
      const value = key === this.sliding ? this.controls.get(key).slid(position) : undefined;
      if (value === undefined) return;
      this.controls.get(key).show(value);
      this.disease[key] = value;
      this.update(REST_MS);
    }

    commit(key) {
      const value = this.controls.get(key).typed();
      if (value !== undefined) this.change({ [key]: value });
    }

    // Every solve is a background job, so none starts while a slider is on the move.
    update(delay) {
      clearTimeout(this.rest);
      this.job.stop();
      this.shown = null;
      this.root.dataset.state = "waiting";
      this.rest = setTimeout(() => {
        if (!this.active) return;
        history.replaceState(history.state, "", this.link);
        this.job.start({ ...this.disease });
      }, delay);
    }

    async show(view) {
      if (!this.active) return;
      this.shown = view;
      for (const part of ["table", "notes"]) dash_clientside.set_props(`compare-${part}`, { children: view[part] });
      const card = (key) => this.root.querySelector(`[data-card="${key}"]`);
      await Promise.all(Object.entries(view.cards).map(([key, content]) => epiecon.cards.fill(card(key), content)));
      if (this.shown === view) this.root.dataset.state = "final";
    }
  }

  const on = (type, selector, handler, options) =>
    epiecon.on(type, `.compare :is(${selector})`, (target, event) => comparison?.active && handler(target, event), options);
  const keyOf = (target) => target.closest("[data-control]").dataset.control;

  for (const type of ["pointerdown", "keydown"]) {
    on(type, ".dash-slider-root", (slider) => (comparison.sliding = keyOf(slider)), { capture: true });
  }
  on("focusout", "[data-control] input", (field) => comparison.commit(keyOf(field)));
  on("keydown", "[data-control] input", (field, { key }) => key === "Enter" && comparison.commit(keyOf(field)));
  on("click", "[data-action=reset]", () => comparison.change(comparison.setup.defaults));
  on("click", "[data-action=copy]", (button) => epiecon.copy(comparison.link, button));

  epiecon.onRender(() => {
    const root = document.querySelector(".compare");
    if (!root) return;
    if (comparison?.root !== root) comparison = new Comparison(root, JSON.parse(root.dataset.setup));
    for (const thumb of root.querySelectorAll("[role=slider]:not([aria-valuetext])")) {
      comparison.controls.get(keyOf(thumb)).describe();
    }
  });

  dash_clientside.compare = {
    slide() {
      for (const { prop_id: id, value } of dash_clientside.callback_context.triggered) {
        if (id.startsWith("{")) comparison?.slide(JSON.parse(id.slice(0, id.lastIndexOf("."))).slider, value);
      }
      return dash_clientside.no_update;
    },
  };
}
