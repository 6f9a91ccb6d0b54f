// Holds the Compare page's disease, and keeps the results and the address in step with it.
{
  const REST_MS = 250;
  let comparison;

  class Comparison {
    constructor(root, setup) {
      Object.assign(this, { root, setup, disease: { ...setup.disease } });
      this.controls = new epiecon.ControlSet(root, setup.controls, this.disease, (values) => {
        Object.assign(this.disease, values);
        this.update(this.controls.inHand ? REST_MS : 0);
      });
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
      for (const part of ["table", "notes"])
        dash_clientside.set_props(`compare-${part}`, { children: view[part] });
      const card = (key) => this.root.querySelector(`[data-card="${key}"]`);
      await Promise.all(
        Object.entries(view.cards).map(([key, content]) => epiecon.cards.fill(card(key), content)),
      );
      if (this.shown === view) this.root.dataset.state = "final";
    }
  }

  const onAction = (name, handler) =>
    epiecon.on(
      "click",
      `.compare [data-action=${name}]`,
      (button) => comparison?.active && handler(button),
    );
  onAction("reset", () => comparison.controls.set(comparison.setup.defaults));
  onAction("copy", (button) => epiecon.copy(comparison.link, button));

  epiecon.onRender(() => {
    const root = document.querySelector(".compare");
    if (root && comparison?.root !== root)
      comparison = new Comparison(root, JSON.parse(root.dataset.setup));
  });
}
